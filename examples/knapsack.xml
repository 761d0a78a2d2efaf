<instance format="XCSP3" type="COP">
  <!-- The most valuable choice of ten items that weighs 100 at most. -->
  <variables>
    <array id="taken" size="[10]"> 0 1 </array>
  </variables>
  <constraints>
    <sum>
      <list> taken[] </list>
      <coeffs> 12 31 18 25 9 40 22 15 27 34 </coeffs>
      <condition> (le,100) </condition>
    </sum>
  </constraints>
  <objectives>
    <maximize type="sum">
      <list> taken[] </list>
      <coeffs> 20 55 29 41 13 72 37 26 44 61 </coeffs>
    </maximize>
  </objectives>
</instance>
