% The solver library. `forecheck minizinc install` writes each section to the file that it names.
%
% A predicate without a body goes to the solver as it is, so it may have no matrix as an argument.
% A file replaces the standard one as a whole, so it defines all that any version's file does, the
% float builtins too; the solver refuses those by name. Parameters have the names that MiniZinc 2.10
% gives them. Reified globals are in reified.mzn, and set variables in sets.mzn.

%%% redefinitions.mzn
include "nosets.mzn";

%%% redefinitions-2.0.mzn
predicate bool_clause_reif(array[int] of var bool: xs, array[int] of var bool: ys, var bool: b);
predicate array_int_maximum(var int: m, array[int] of var int: xs);
predicate array_int_minimum(var int: m, array[int] of var int: xs);
predicate array_int_maximum_reif(var int: m, array[int] of var int: xs, var bool: b) =
  b <-> (exists(x in xs)(x = m) /\ forall(x in xs)(x <= m));
predicate array_int_minimum_reif(var int: m, array[int] of var int: xs, var bool: b) =
  b <-> (exists(x in xs)(x = m) /\ forall(x in xs)(x >= m));
predicate array_float_maximum(var float: m, array[int] of var float: xs);
predicate array_float_minimum(var float: m, array[int] of var float: xs);

%%% redefinitions-2.2.1.mzn
predicate int_pow_fixed(var int: x, int: y, var int: z);

%%% redefinitions-2.5.2.mzn
predicate forecheck_element_2d(int: top, int: bottom, int: left, int: right,
                               var int: row, var int: column, array[int] of var int: xs, var int: y);

predicate array_var_int_element2d_nonshifted(var int: idx1, var int: idx2,
                                             array[int, int] of var int: xs, var int: y) =
  if length(xs) = 0 then false else
    forecheck_element_2d(min(index_set_1of2(xs)), max(index_set_1of2(xs)),
                         min(index_set_2of2(xs)), max(index_set_2of2(xs)), idx1, idx2, array1d(xs), y)
  endif;

function var int: forecheck_cell(var int: row, var int: column, set of int: rows, set of int: columns) =
  (row - min(rows)) * card(columns) + column - min(columns) + 1;

predicate array_var_bool_element2d_nonshifted(var int: idx1, var int: idx2,
                                              array[int, int] of var bool: xs, var bool: y) =
  array_var_bool_element(forecheck_cell(idx1, idx2, index_set_1of2(xs), index_set_2of2(xs)), array1d(xs), y);

predicate array_var_set_element2d_nonshifted(var int: idx1, var int: idx2,
                                             array[int, int] of var set of int: xs, var set of int: y) =
  array_var_set_element(forecheck_cell(idx1, idx2, index_set_1of2(xs), index_set_2of2(xs)), array1d(xs), y);

predicate array_var_float_element2d_nonshifted(var int: idx1, var int: idx2,
                                               array[int, int] of var float: xs, var float: y) =
  array_var_float_element(forecheck_cell(idx1, idx2, index_set_1of2(xs), index_set_2of2(xs)), array1d(xs), y);

%%% fzn_all_different_int.mzn
predicate fzn_all_different_int(array[int] of var int: xs);

%%% fzn_alldifferent_except.mzn
predicate fzn_alldifferent_except(array[int] of var int: xs, set of int: except);

%%% fzn_alldifferent_except_0.mzn
predicate fzn_alldifferent_except_0(array[int] of var int: vs);

%%% fzn_all_equal_int.mzn
predicate fzn_all_equal_int(array[int] of var int: xs);

%%% fzn_increasing_int.mzn
predicate fzn_increasing_int(array[int] of var int: xs);

%%% fzn_decreasing_int.mzn
predicate fzn_decreasing_int(array[int] of var int: xs);

%%% fzn_strictly_increasing_int.mzn
predicate fzn_strictly_increasing_int(array[int] of var int: xs);

%%% fzn_strictly_decreasing_int.mzn
predicate fzn_strictly_decreasing_int(array[int] of var int: xs);

%%% forecheck_optional.mzn
% From MiniZinc 2.8, `decreasing` passes even plain integers to `increasing` as optional ones.
test forecheck_all_occur(array[int] of var opt int: xs) =
  forall(x in xs)(lb(bool2int(occurs(x))) = 1);

% Each value that occurs is at least `gap` above every earlier one that does.
predicate forecheck_rising(array[int] of var opt int: xs, int: gap) =
  let { array[int] of var opt int: row = array1d(xs) } in
  forall(i, j in index_set(row) where i < j)(
    absent(row[i]) \/ absent(row[j]) \/ deopt(row[i]) + gap <= deopt(row[j]));

%%% fzn_increasing_int_opt.mzn
include "forecheck_optional.mzn";
include "fzn_increasing_int.mzn";

predicate fzn_increasing_int_opt(array[int] of var opt int: xs) =
  if forecheck_all_occur(xs) then fzn_increasing_int([deopt(x) | x in xs])
  else forecheck_rising(xs, 0) endif;

%%% fzn_strictly_increasing_int_opt.mzn
include "forecheck_optional.mzn";
include "fzn_strictly_increasing_int.mzn";

predicate fzn_strictly_increasing_int_opt(array[int] of var opt int: xs) =
  if forecheck_all_occur(xs) then fzn_strictly_increasing_int([deopt(x) | x in xs])
  else forecheck_rising(xs, 1) endif;

%%% fzn_increasing_bool.mzn
predicate fzn_increasing_bool(array[int] of var bool: xs);

%%% fzn_decreasing_bool.mzn
predicate fzn_decreasing_bool(array[int] of var bool: xs);

%%% fzn_lex_less_int.mzn
predicate fzn_lex_less_int(array[int] of var int: xs, array[int] of var int: ys);

%%% fzn_lex_less_bool.mzn
predicate fzn_lex_less_bool(array[int] of var bool: xs, array[int] of var bool: ys);

%%% fzn_lex_lesseq_int.mzn
predicate fzn_lex_lesseq_int(array[int] of var int: xs, array[int] of var int: ys);

%%% fzn_lex_lesseq_bool.mzn
predicate fzn_lex_lesseq_bool(array[int] of var bool: xs, array[int] of var bool: ys);

%%% fzn_value_precede_int.mzn
predicate fzn_value_precede_int(int: before, int: after, array[int] of var int: xs);

%%% fzn_value_precede_chain_int.mzn
predicate fzn_value_precede_chain_int(array[int] of int: order, array[int] of var int: xs);

%%% fzn_seq_precede_chain_int.mzn
include "fzn_value_precede_chain_int.mzn";

predicate fzn_seq_precede_chain_int(array[int] of var int: xs) =
  if length(xs) = 0 then true else
    let { int: most = min(length(xs), max(ub_array(xs), 0)) } in
    forall(x in xs)(x <= most) /\ fzn_value_precede_chain_int([i | i in 1..most], xs)
  endif;

%%% fzn_table_int.mzn
predicate forecheck_table_int(array[int] of var int: xs, array[int] of int: tuples);

predicate fzn_table_int(array[int] of var int: xs, array[int, int] of int: tuples) =
  if length(xs) = 0 then card(index_set_1of2(tuples)) > 0
  else forecheck_table_int(xs, array1d(tuples)) endif;

%%% fzn_table_bool.mzn
predicate forecheck_table_bool(array[int] of var bool: xs, array[int] of bool: tuples);

predicate fzn_table_bool(array[int] of var bool: xs, array[int, int] of bool: tuples) =
  if length(xs) = 0 then card(index_set_1of2(tuples)) > 0
  else forecheck_table_bool(xs, array1d(tuples)) endif;

%%% fzn_regular.mzn
predicate forecheck_regular(array[int] of var int: xs, int: Q, int: S,
                            array[int] of int: d, int: q0, set of int: F);

predicate fzn_regular(array[int] of var int: xs, int: Q, int: S,
                      array[int, int] of int: d, int: q0, set of int: F) =
  forecheck_regular(xs, Q, S, array1d(d), q0, F);

%%% fzn_regular_set.mzn
predicate forecheck_regular_set(array[int] of var int: xs, int: Q, set of int: S,
                                array[int] of int: d, int: q0, set of int: F);

predicate fzn_regular_set(array[int] of var int: xs, int: Q, set of int: S,
                          array[int, int] of int: d, int: q0, set of int: F) =
  forecheck_regular_set(xs, Q, S, array1d(d), q0, F);

predicate fzn_regular(array[int] of var int: xs, int: Q, set of int: S,
                      array[int, int] of int: d, int: q0, set of int: F) =
  forecheck_regular_set(xs, Q, S, array1d(d), q0, F);

%%% fzn_regular_nfa.mzn
predicate forecheck_regular_nfa(array[int] of var int: xs, int: Q, int: S,
                                array[int] of set of int: d, int: q0, set of int: F);

predicate fzn_regular_nfa(array[int] of var int: xs, int: Q, int: S,
                          array[int, int] of set of int: d, int: q0, set of int: F) =
  forecheck_regular_nfa(xs, Q, S, array1d(d), q0, F);

%%% fzn_regular_nfa_set.mzn
predicate forecheck_regular_nfa_set(array[int] of var int: xs, int: Q, set of int: S,
                                    array[int] of set of int: d, int: q0, set of int: F);

predicate fzn_regular_nfa(array[int] of var int: xs, int: Q, set of int: S,
                          array[int, int] of set of int: d, int: q0, set of int: F) =
  forecheck_regular_nfa_set(xs, Q, S, array1d(d), q0, F);

%%% fzn_mdd.mzn
predicate fzn_mdd(array[int] of var int: xs, int: N, array[int] of int: level, int: E,
                  array[int] of int: from, array[int] of set of int: label, array[int] of int: to);

%%% fzn_mdd_nondet.mzn
predicate fzn_mdd_nondet(array[int] of var int: xs, int: N, array[int] of int: level, int: E,
                         array[int] of int: from, array[int] of set of int: label, array[int] of int: to);

%%% fzn_count_eq.mzn
predicate fzn_count_eq(array[int] of var int: xs, var int: value, var int: n);

%%% fzn_count_neq.mzn
predicate fzn_count_neq(array[int] of var int: xs, var int: value, var int: n);

%%% fzn_count_leq.mzn
predicate fzn_count_leq(array[int] of var int: xs, var int: value, var int: n);

%%% fzn_count_lt.mzn
predicate fzn_count_lt(array[int] of var int: xs, var int: value, var int: n);

%%% fzn_count_geq.mzn
predicate fzn_count_geq(array[int] of var int: xs, var int: value, var int: n);

%%% fzn_count_gt.mzn
predicate fzn_count_gt(array[int] of var int: xs, var int: value, var int: n);

%%% fzn_among.mzn
predicate fzn_among(var int: n, array[int] of var int: xs, set of int: values);

%%% fzn_nvalue.mzn
predicate fzn_nvalue(var int: n, array[int] of var int: xs);

%%% fzn_global_cardinality.mzn
predicate fzn_global_cardinality(array[int] of var int: xs, array[int] of int: cover,
                                 array[int] of var int: count);

%%% fzn_global_cardinality_low_up.mzn
predicate fzn_global_cardinality_low_up(array[int] of var int: xs, array[int] of int: cover,
                                        array[int] of int: lower_bound, array[int] of int: upper_bound);

%%% fzn_global_cardinality_closed.mzn
predicate fzn_global_cardinality_closed(array[int] of var int: xs, array[int] of int: cover,
                                        array[int] of var int: count);

%%% fzn_global_cardinality_low_up_closed.mzn
predicate fzn_global_cardinality_low_up_closed(array[int] of var int: xs, array[int] of int: cover,
                                               array[int] of int: lower_bound, array[int] of int: upper_bound);

%%% fzn_inverse.mzn
predicate forecheck_inverse(array[int] of var int: f, int: f_start, array[int] of var int: g, int: g_start);

predicate fzn_inverse(array[int] of var int: f, array[int] of var int: invf) =
  if length(f) = 0 \/ length(invf) = 0 then length(f) = length(invf)
  else forecheck_inverse(f, min(index_set(f)), invf, min(index_set(invf))) endif;

%%% fzn_circuit.mzn
predicate forecheck_circuit(array[int] of var int: xs, int: start);

predicate fzn_circuit(array[int] of var int: xs) =
  if length(xs) = 0 then true else forecheck_circuit(xs, min(index_set(xs))) endif;

%%% fzn_subcircuit.mzn
predicate forecheck_subcircuit(array[int] of var int: xs, int: start);

predicate fzn_subcircuit(array[int] of var int: xs) =
  if length(xs) = 0 then true else forecheck_subcircuit(xs, min(index_set(xs))) endif;

%%% fzn_cumulative.mzn
predicate fzn_cumulative(array[int] of var int: start, array[int] of var int: duration,
                         array[int] of var int: resource, var int: capacity);

%%% fzn_disjunctive.mzn
predicate fzn_disjunctive(array[int] of var int: start, array[int] of var int: duration);

%%% fzn_disjunctive_strict.mzn
predicate fzn_disjunctive_strict(array[int] of var int: start, array[int] of var int: duration);

%%% fzn_diffn.mzn
predicate fzn_diffn(array[int] of var int: x, array[int] of var int: y,
                    array[int] of var int: dx, array[int] of var int: dy);

%%% fzn_diffn_nonstrict.mzn
predicate fzn_diffn_nonstrict(array[int] of var int: x, array[int] of var int: y,
                              array[int] of var int: dx, array[int] of var int: dy);

%%% fzn_bin_packing.mzn
predicate fzn_bin_packing(int: capacity, array[int] of var int: bin, array[int] of int: weight);

%%% fzn_bin_packing_capa.mzn
predicate forecheck_bin_packing_capa(array[int] of int: capacity, int: start,
                                     array[int] of var int: bin, array[int] of int: weight);

predicate fzn_bin_packing_capa(array[int] of int: capacity, array[int] of var int: bin, array[int] of int: weight) =
  if length(capacity) = 0 then length(bin) = 0
  else forecheck_bin_packing_capa(capacity, min(index_set(capacity)), bin, weight) endif;

%%% fzn_bin_packing_load.mzn
predicate forecheck_bin_packing_load(array[int] of var int: load, int: start,
                                     array[int] of var int: bin, array[int] of int: weight);

predicate fzn_bin_packing_load(array[int] of var int: load, array[int] of var int: bin, array[int] of int: weight) =
  if length(load) = 0 then length(bin) = 0
  else forecheck_bin_packing_load(load, min(index_set(load)), bin, weight) endif;
