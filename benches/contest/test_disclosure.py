"""Tests the edit that makes a MiniZinc model print every decision."""

import unittest

from disclosure import disclosed


class Disclosure(unittest.TestCase):
    def test_a_definition_that_hides_a_decision_becomes_a_constraint(self) -> None:
        definition = "[let { int: k = i; var 1..k: s; } in s | i in N]"
        self.assertEqual(
            disclosed(f"% a; (\narray[N] of var int: x ={definition};\nsolve satisfy;"),
            f"% a; (\narray[N] of var int: x ; constraint x = ({definition});\nsolve satisfy;",
        )

    def test_other_definitions_stay(self) -> None:
        for model in (
            "var int: y = let { var int: z = x + 1; } in z;",
            "constraint let { int: k = 1; var int: y = let { var 1..2: s } in s; } in y > k;",
            "array[int] of var int: x = [let { var 1..2: s } in s];",
        ):
            self.assertEqual(disclosed(model), model)

    def test_the_choice_of_output_goes(self) -> None:
        self.assertEqual(disclosed("var bool: b:: add_to_output;"), "var bool: b;")
        self.assertEqual(disclosed("var bool: b:: output;"), "var bool: b;")
        self.assertEqual(disclosed("int: n:: output_only = 1;"), "int: n:: output_only = 1;")
