<instance format="XCSP3" type="CSP">
  <!-- Twelve pigeons, each in a hole of its own, and only eleven holes. -->
  <variables>
    <array id="hole" size="[12]"> 1..11 </array>
  </variables>
  <constraints>
    <allDifferent> hole[] </allDifferent>
  </constraints>
</instance>
