% Set variables as Booleans, in a section as in library.mzn.
%
% The standard file has half-reified predicates. MiniZinc 2.6 uses those the wrong way round under a
% negated sum, as in `not (sum(i in S)(i in s) >= 2)`, so this one has none.

%%% nosets.mzn
% MiniZinc calls this for each set variable that is left.
predicate mzn_reverse_map_var(var set of int: x) =
  let { array[int] of var bool: members = forecheck_members(x) } in true;

function var set of int: forecheck_set(array[int] of var bool: members) :: output_only;
function set of int: forecheck_set(array[int] of bool: members) :: promise_total =
  {i | i in index_set(members) where members[i]};

function set of int: forecheck_hull(set of int: values) =
  if values = {} then 1..0 else min(values)..max(values) endif;

% MiniZinc remembers a call, so each set and value get one Boolean.
function var bool: forecheck_member(var set of int: s, int: value) :: promise_total =
  let { var bool: member } in member;

% For each value from the least that the set may have to the greatest, whether it does. The reverse
% map tells MiniZinc how to work out the set for output.
function array[int] of var bool: forecheck_members(var set of int: s) :: promise_total =
  if is_fixed(s) then
    let { set of int: hull = forecheck_hull(fix(s)) } in array1d(hull, [i in fix(s) | i in hull])
  else
    let {
      set of int: possible = ub(s);
      set of int: hull = forecheck_hull(possible);
      array[int] of var bool: members =
        array1d(hull, [if i in possible then forecheck_member(s, i) else false endif | i in hull]);
      constraint (s = forecheck_set(members)) :: is_reverse_map;
    } in members
  endif;

function set of int: forecheck_range(var set of int: s) = index_set(forecheck_members(s));

% Likewise for each of some values, in order.
function array[int] of var bool: forecheck_row(var set of int: s, set of int: values) :: promise_total =
  let { array[int] of var bool: members = forecheck_members(s) } in
  [if i in index_set(members) then members[i] else false endif | i in values];

% A model that includes the standard file may call these.
function array[int] of var bool: set2bools(var set of int: x) = forecheck_members(x);
function array[int] of var bool: set2bools(var set of int: x, set of int: ubx) =
  array1d(forecheck_hull(ubx), [i in ubx /\ i in x | i in forecheck_hull(ubx)]);
function array[int] of bool: set2bools(set of int: x) = set2bools(x, x);
function array[int] of bool: set2bools(set of int: x, set of int: ubx) =
  array1d(forecheck_hull(ubx), [i in x | i in forecheck_hull(ubx)]);
function array[int] of var bool: setarray2bools(array[int] of var set of int: x) =
  [member | s in x, member in forecheck_members(s)];

% Comparisons

predicate forecheck_subset(var set of int: s, var set of int: t) =
  let {
    array[int] of var bool: in_s = forecheck_row(s, forecheck_range(s));
    array[int] of var bool: in_t = forecheck_row(t, forecheck_range(s));
  } in forall(i in index_set(in_s))(in_s[i] -> in_t[i]);

predicate forecheck_equal(var set of int: s, var set of int: t) =
  let {
    set of int: values = forecheck_range(s) union forecheck_range(t);
    array[int] of var bool: in_s = forecheck_row(s, values);
    array[int] of var bool: in_t = forecheck_row(t, values);
  } in forall(i in index_set(in_s))(in_s[i] <-> in_t[i]);

% Sets compare as their sorted lists do. `before[i]` is the answer for the values from the i-th on.
function var bool: forecheck_before(var set of int: s, var set of int: t, bool: if_equal) :: promise_total =
  let {
    set of int: values = forecheck_range(s) union forecheck_range(t);
    int: n = card(values);
    array[int] of var bool: in_s = forecheck_row(s, values);
    array[int] of var bool: in_t = forecheck_row(t, values);
    array[1..n + 1] of var bool: s_goes_on;
    array[1..n + 1] of var bool: t_goes_on;
    array[1..n + 1] of var bool: before;
    constraint not s_goes_on[n + 1] /\ not t_goes_on[n + 1] /\ before[n + 1] = if_equal;
    constraint forall(i in 1..n)(
      (s_goes_on[i] <-> in_s[i] \/ s_goes_on[i + 1]) /\
      (t_goes_on[i] <-> in_t[i] \/ t_goes_on[i + 1]) /\
      (before[i] <-> ((in_s[i] <-> in_t[i]) /\ before[i + 1]) \/
                     (in_s[i] /\ not in_t[i] /\ t_goes_on[i]) \/
                     (in_t[i] /\ not s_goes_on[i])));
  } in before[1];

predicate set_eq(var set of int: s, var set of int: t) =
  if has_ub_set(s) /\ has_ub_set(t) then forecheck_equal(s, t)
  elseif has_ub_set(s) then let { constraint t subset ub(s) } in forecheck_equal(s, t)
  else let { constraint s subset ub(t) } in forecheck_equal(s, t) endif;
predicate set_ne(var set of int: s, var set of int: t) = not forecheck_equal(s, t);
predicate set_le(var set of int: s, var set of int: t) = forecheck_before(s, t, true);
predicate set_lt(var set of int: s, var set of int: t) = forecheck_before(s, t, false);
predicate set_subset(var set of int: s, var set of int: t) = forecheck_subset(s, t);
predicate set_superset(var set of int: s, var set of int: t) = forecheck_subset(t, s);

predicate set_eq_reif(var set of int: s, var set of int: t, var bool: b) = b <-> forecheck_equal(s, t);
predicate set_ne_reif(var set of int: s, var set of int: t, var bool: b) = b xor forecheck_equal(s, t);
predicate set_le_reif(var set of int: s, var set of int: t, var bool: b) = b <-> forecheck_before(s, t, true);
predicate set_lt_reif(var set of int: s, var set of int: t, var bool: b) = b <-> forecheck_before(s, t, false);
predicate set_subset_reif(var set of int: s, var set of int: t, var bool: b) = b <-> forecheck_subset(s, t);
predicate set_superset_reif(var set of int: s, var set of int: t, var bool: b) = b <-> forecheck_subset(t, s);

% Members

predicate set_in(int: x, var set of int: s) = forecheck_row(s, {x})[1];
predicate set_in(var int: x, var set of int: s) =
  if forecheck_range(s) = {} then false else forecheck_members(s)[x] endif;

predicate set_in_reif(int: x, var set of int: s, var bool: b) = b <-> forecheck_row(s, {x})[1];
predicate set_in_reif(var int: x, var set of int: s, var bool: b) =
  if forecheck_range(s) = {} then not b else b <-> forecheck_members(s)[x] endif;

predicate set_card(var set of int: s, var int: x) = x = sum(member in forecheck_members(s))(bool2int(member));

% Operations

% The set that has the i-th of `values` if `has[i]`.
function var set of int: forecheck_choose(set of int: values, array[int] of var bool: has) :: promise_total =
  if values = {} then {} else
    let {
      var set of values: chosen;
      array[int] of var bool: members = forecheck_row(chosen, values);
      constraint forall(i in index_set(has))(members[i] <-> has[i]);
    } in chosen
  endif;

function var set of int: set_union(var set of int: x, var set of int: y) :: promise_total =
  let {
    set of int: values = ub(x) union ub(y);
    array[int] of var bool: in_x = forecheck_row(x, values);
    array[int] of var bool: in_y = forecheck_row(y, values);
  } in forecheck_choose(values, [in_x[i] \/ in_y[i] | i in index_set(in_x)]);

function var set of int: set_intersect(var set of int: x, var set of int: y) :: promise_total =
  let {
    set of int: values = ub(x) intersect ub(y);
    array[int] of var bool: in_x = forecheck_row(x, values);
    array[int] of var bool: in_y = forecheck_row(y, values);
  } in forecheck_choose(values, [in_x[i] /\ in_y[i] | i in index_set(in_x)]);

function var set of int: set_diff(var set of int: x, var set of int: y) :: promise_total =
  let {
    set of int: values = ub(x);
    array[int] of var bool: in_x = forecheck_row(x, values);
    array[int] of var bool: in_y = forecheck_row(y, values);
  } in forecheck_choose(values, [in_x[i] /\ not in_y[i] | i in index_set(in_x)]);

function var set of int: set_symdiff(var set of int: x, var set of int: y) :: promise_total =
  let {
    set of int: values = ub(x) union ub(y);
    array[int] of var bool: in_x = forecheck_row(x, values);
    array[int] of var bool: in_y = forecheck_row(y, values);
  } in forecheck_choose(values, [in_x[i] xor in_y[i] | i in index_set(in_x)]);

predicate array_var_set_element(var int: idx, array[int] of var set of int: xs, var set of int: y) =
  let {
    set of int: possible = array_union(x in xs)(ub(x));
    constraint idx in index_set(xs) /\ y subset possible;
  } in
  forall(value in possible)((value in y) <-> array1d(index_set(xs), [value in x | x in xs])[idx]);

predicate array_set_element(var int: idx, array[int] of set of int: xs, var set of int: y) =
  let {
    set of int: possible = array_union(xs);
    constraint idx in index_set(xs) /\ y subset possible;
  } in
  forall(value in possible)((value in y) <-> idx in {i | i in index_set(xs) where value in xs[i]});

% Search

% To try the least value first is to try it as a member first.
function ann: set_search(array[int] of var set of int: x, ann: select, ann: choice, ann: explore) =
  seq_search([
    if choice = indomain_max then bool_search(reverse(array1d(forecheck_members(s))), input_order, indomain_max, explore)
    elseif choice = outdomain_max then bool_search(reverse(array1d(forecheck_members(s))), input_order, indomain_min, explore)
    elseif choice = outdomain_min then bool_search(array1d(forecheck_members(s)), input_order, indomain_min, explore)
    else bool_search(array1d(forecheck_members(s)), input_order, indomain_max, explore) endif
  | s in x]);
