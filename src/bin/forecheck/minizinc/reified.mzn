% The reified globals of the solver library, in sections as in library.mzn.
%
% MiniZinc uses these for negated globals too. Each is here because the standard decomposition is
% missing or disagrees with the constraint itself. Every variable that one adds is a function of its
% arguments: a free one would let the solver choose `b`.

%%% forecheck_accepts.mzn
% `b` holds if some path from `q0` spells `xs` and ends in `F`. State 0 is failure, and no path
% reads a symbol outside `S`.
predicate forecheck_accepts(array[int] of var int: xs, int: Q, set of int: S,
                            array[int, int] of set of int: d, int: q0, set of int: F, var bool: b) =
  let {
    array[int] of var int: word = array1d(xs);
    array[1..Q] of set of int: next = [array_union(s in S)(d[p, s]) | p in 1..Q];
    array[1..Q] of set of int: previous = [{p | p in 1..Q where q in next[p]} | q in 1..Q];
    array[0..length(word), 1..Q] of var bool: reached;
  } in
  forall(q in 1..Q)(reached[0, q] = (q = q0)) /\
  forall(i in index_set(word), q in 1..Q)(
    reached[i, q] <->
      exists(p in previous[q])(reached[i - 1, p] /\ word[i] in {s | s in S where q in d[p, s]})) /\
  (b <-> exists(q in F)(reached[length(word), q]));

%%% fzn_regular_reif.mzn
include "fzn_regular_set_reif.mzn";

predicate fzn_regular_reif(array[int] of var int: xs, int: Q, int: S,
                           array[int, int] of int: d, int: q0, set of int: F, var bool: b) =
  fzn_regular_set_reif(xs, Q, 1..S, d, q0, F, b);

%%% fzn_regular_set_reif.mzn
include "forecheck_accepts.mzn";

predicate fzn_regular_set_reif(array[int] of var int: xs, int: Q, set of int: S,
                               array[int, int] of int: d, int: q0, set of int: F, var bool: b) =
  forecheck_accepts(xs, Q, S, array2d(1..Q, S, [{q} | q in array1d(d)]), q0, F, b);

predicate fzn_regular_reif(array[int] of var int: xs, int: Q, set of int: S,
                           array[int, int] of int: d, int: q0, set of int: F, var bool: b) =
  fzn_regular_set_reif(xs, Q, S, d, q0, F, b);

%%% fzn_regular_nfa_reif.mzn
include "forecheck_accepts.mzn";

predicate fzn_regular_nfa_reif(array[int] of var int: xs, int: Q, int: S,
                               array[int, int] of set of int: d, int: q0, set of int: F, var bool: b) =
  forecheck_accepts(xs, Q, 1..S, d, q0, F, b);

%%% fzn_regular_nfa_set_reif.mzn
include "forecheck_accepts.mzn";

predicate fzn_regular_nfa_reif(array[int] of var int: xs, int: Q, set of int: S,
                               array[int, int] of set of int: d, int: q0, set of int: F, var bool: b) =
  forecheck_accepts(xs, Q, S, d, q0, F, b);

%%% fzn_mdd_reif.mzn
include "fzn_mdd_nondet_reif.mzn";

predicate fzn_mdd_reif(array[int] of var int: xs, int: N, array[int] of int: level, int: E,
                       array[int] of int: from, array[int] of set of int: label, array[int] of int: to,
                       var bool: b) =
  fzn_mdd_nondet_reif(xs, N, level, E, from, label, to, b);

%%% fzn_mdd_nondet_reif.mzn
% Paths go from node 1 to node 0.
predicate fzn_mdd_nondet_reif(array[int] of var int: xs, int: N, array[int] of int: level, int: E,
                              array[int] of int: from, array[int] of set of int: label,
                              array[int] of int: to, var bool: b) =
  let { array[int] of var int: word = array1d(xs); array[0..N] of var bool: reached } in
  reached[1] /\ (b <-> reached[0]) /\
  forall(node in 0..N where node != 1)(
    reached[node] <->
      exists(e in 1..E where to[e] = node)(reached[from[e]] /\ word[level[from[e]]] in label[e]));

%%% fzn_table_int_reif.mzn
predicate fzn_table_int_reif(array[int] of var int: xs, array[int, int] of int: tuples, var bool: b) =
  b <-> exists(row in index_set_1of2(tuples))(forall(i in index_set(xs))(xs[i] = tuples[row, i]));

%%% fzn_table_bool_reif.mzn
predicate fzn_table_bool_reif(array[int] of var bool: xs, array[int, int] of bool: tuples, var bool: b) =
  b <-> exists(row in index_set_1of2(tuples))(forall(i in index_set(xs))(xs[i] = tuples[row, i]));

%%% fzn_sliding_sum_reif.mzn
predicate fzn_sliding_sum_reif(int: low, int: up, int: window_size, array[int] of var int: xs, var bool: b) =
  let { array[int] of var int: row = array1d(xs) } in
  b <-> forall(before in 0..length(row) - window_size)(
    sum(i in 1..window_size)(row[before + i]) in low..up);

%%% fzn_global_cardinality_reif.mzn
% A value may be in `cover` twice, so nothing follows about the sum of the counts.
predicate fzn_global_cardinality_reif(array[int] of var int: xs, array[int] of int: cover,
                                      array[int] of var int: count, var bool: b) =
  b <-> forall(i in index_set(cover))(sum(x in xs)(bool2int(x = cover[i])) = count[i]);

%%% fzn_global_cardinality_low_up_closed_reif.mzn
predicate fzn_global_cardinality_low_up_closed_reif(array[int] of var int: xs, array[int] of int: cover,
                                                    array[int] of int: lower_bound,
                                                    array[int] of int: upper_bound, var bool: b) =
  b <-> (forall(x in xs)(x in array2set(cover)) /\
         forall(i in index_set(cover))(
           sum(x in xs)(bool2int(x = cover[i])) in lower_bound[i]..upper_bound[i]));

%%% fzn_symmetric_all_different_reif.mzn
include "inverse.mzn";

predicate fzn_symmetric_all_different_reif(array[int] of var int: xs, var bool: b) =
  b <-> inverse(xs, xs);

%%% fzn_value_precede_int_reif.mzn
predicate fzn_value_precede_int_reif(int: before, int: after, array[int] of var int: xs, var bool: b) =
  let { array[int] of var int: row = array1d(xs); array[0..length(row)] of var bool: seen } in
  not seen[0] /\
  forall(i in index_set(row))(seen[i] <-> (seen[i - 1] \/ row[i] = before)) /\
  (b <-> forall(i in index_set(row))(row[i] = after -> seen[i - 1]));

%%% fzn_value_precede_chain_int_reif.mzn
include "fzn_value_precede_int.mzn";
include "fzn_value_precede_int_reif.mzn";

predicate fzn_value_precede_chain_int_reif(array[int] of int: order, array[int] of var int: xs, var bool: b) =
  let { array[int] of int: chain = array1d(order) } in
  b <-> forall(i in 2..length(chain))(fzn_value_precede_int(chain[i - 1], chain[i], xs));

%%% fzn_seq_precede_chain_int_reif.mzn
predicate fzn_seq_precede_chain_int_reif(array[int] of var int: xs, var bool: b) =
  let { array[int] of var int: row = array1d(xs); array[0..length(row)] of var int: highest } in
  highest[0] = 0 /\
  forall(i in index_set(row))(highest[i] = max(highest[i - 1], row[i])) /\
  (b <-> forall(i in index_set(row))(row[i] <= highest[i - 1] + 1));

%%% fzn_circuit_reif.mzn
include "fzn_subcircuit_reif.mzn";

predicate fzn_circuit_reif(array[int] of var int: xs, var bool: b) =
  let { var bool: one_cycle } in
  fzn_subcircuit_reif(xs, one_cycle) /\ (b <-> (one_cycle /\ forall(i in index_set(xs))(xs[i] != i)));

%%% fzn_subcircuit_reif.mzn
% A walk from the first node that is not its own successor must come to every such node, itself too.
predicate fzn_subcircuit_reif(array[int] of var int: xs, var bool: b) =
  if length(xs) = 0 then b else
    let {
      set of int: Nodes = index_set(xs);
      array[Nodes] of var int: next = array1d(Nodes, [max(min(x, max(Nodes)), min(Nodes)) | x in xs]);
      array[0..length(xs)] of var Nodes: walk;
    } in
    walk[0] = min(i in Nodes)(if xs[i] != i then i else max(Nodes) endif) /\
    forall(step in 1..length(xs))(walk[step] = next[walk[step - 1]]) /\
    (b <-> forall(i in Nodes)(
      xs[i] in Nodes /\ (xs[i] = i \/ exists(step in 1..length(xs))(walk[step] = i))))
  endif;

%%% fzn_span_reif.mzn
predicate fzn_span_reif(var opt int: span_start, var int: span_duration, array[int] of var opt int: start,
                        array[int] of var int: duration, var bool: b) =
  let {
    set of int: Tasks = index_set(start);
    var int: first = deopt(span_start);
    var int: last = first + span_duration;
  } in
  b <-> if absent(span_start) then span_duration = 0 /\ forall(i in Tasks)(absent(start[i])) else
    exists(i in Tasks)(occurs(start[i]) /\ deopt(start[i]) = first) /\
    exists(i in Tasks)(occurs(start[i]) /\ deopt(start[i]) + duration[i] = last) /\
    forall(i in Tasks)(
      occurs(start[i]) -> first <= deopt(start[i]) /\ deopt(start[i]) + duration[i] <= last)
  endif;

%%% fzn_cumulative_reif.mzn
% The load is greatest where some task starts.
predicate fzn_cumulative_reif(array[int] of var int: start, array[int] of var int: duration,
                              array[int] of var int: resource, var int: capacity, var bool: b) =
  b <-> forall(j in index_set(start))(
    sum(i in index_set(start))(
      bool2int(start[i] <= start[j] /\ start[j] < start[i] + duration[i]) * resource[i]) <= capacity);
