//! Each form of each constraint of XCSP3, beside what it means.

use crate::forms::{Tuple, apart, assert_means, at, closed, differ, distinct, peak, times};
use crate::{assert_unsupported, count, model, refusal, xcsp3};

/// A condition as it is written, and the integers that meet it.
type Meaning = (&'static str, fn(i64) -> bool);

/// A file over `x[4]`, or over `m[2][2]` if the constraints speak of that.
fn file(constraints: &str) -> String {
    let array = if constraints.contains("m[") { "'m' size='[2][2]'" } else { "'x' size='[4]'" };
    xcsp3(&format!("<array id={array}> -1..3 </array>"), &closed(constraints))
}

#[track_caller]
fn form(constraints: &str, means: impl Fn(Tuple) -> bool) {
    assert_means(&file(constraints), means);
}

fn without(values: &[i64], except: &[i64]) -> Vec<i64> {
    values.iter().copied().filter(|value| !except.contains(value)).collect()
}

#[rustfmt::skip]
#[test]
fn tables_and_expressions() {
    form("<intension> eq(add(x[0],x[1]),mul(x[2],x[3])) </>", |[a, b, c, d]| a + b == c * d);
    form("<intension> sub(x[0],x[1]) </>", |[a, b, ..]| a != b);
    form("<extension><list> x[] </><supports> (0,1,2,3)(-1,*,*,2)(9,0,0,0) </></>", |x| x == [0, 1, 2, 3] || (x[0], x[3]) == (-1, 2));
    form("<extension><list> x[0..2] </><conflicts> (*,1,*)(0,0,0) </></>", |[a, b, c, _]| b != 1 && [a, b, c] != [0; 3]);
    form("<extension><list> x[0] x[1] x[0] </><supports> (0,1,0)(1,1,2)(*,3,2) </></>", |[a, b, ..]| [(0, 1), (2, 3)].contains(&(a, b)));
    form("<extension><list> x[0..1] </><supports> (0,0)({1,3},2) </></>", |[a, b, ..]| [(0, 0), (1, 2), (3, 2)].contains(&(a, b)));
    form("<extension type='hybrid-1'><list> x[0..2] </><supports> (≠1,≤0,*)(1,{0,3},1..2)(≥2,∁0..2,∁{-1,1}) </></>", |[a, b, c, _]| {
        (a != 1 && b <= 0) || (a == 1 && b % 3 == 0 && (c == 1 || c == 2)) || (a >= 2 && (b == -1 || b == 3) && c.abs() != 1)
    });
    form("<extension type='hybrid-2'><list> x[0..2] </><supports> (c1+1,*,﹤c0)(*,≠c2,c0-c1)(3,﹥c2-2,0) </></>", |[a, b, c, _]| {
        (a == b + 1 && c < a) || (b != c && c == a - b) || (a == 3 && b > c - 2 && c == 0)
    });
    form("<extension type='hybrid-1'><list> x[0..1] </><conflicts> (≥1,≤1) </></>", |[a, b, ..]| a < 1 || b > 1);
    form("<instantiation><list> x[0..2] </><values> 2x2 -1 </></>", |x| x[..3] == [2, 2, -1]);
    form("<refutation><list> x[0..2] </><values> 2 2 0 </></>", |x| x[..3] != [2, 2, 0]);
    form("<clause> x[0] not(x[1]) not(x[2]) </>", |[a, b, c, _]| a != 0 || b == 0 || c == 0);
    form("<clause><list> not(x[0]) x[1] </></>", |[a, b, ..]| a == 0 || b != 0);
    form("<clause/>", |_| false);
}

#[rustfmt::skip]
#[test]
fn languages() {
    let no_two_ones = |x: &[i64]| x.iter().all(|v| [0, 1].contains(v)) && !x.windows(2).any(|w| w == [1, 1]);
    form("<regular><list> x[] </><transitions> (a,0,a)(a,1,x)(x,0,a) </><start> a </><final> a x </></>", |x| no_two_ones(&x));
    form("<regular><list> x[] </><transitions> (0,{0,3},0)(0,3,1)(1,-1..0,2) </><start> 0 </><final> 2 </></>", |[a, b, c, d]| a % 3 == 0 && b % 3 == 0 && c == 3 && d <= 0);
    form("<regular><list> x[] </><transitions> (a,0,a)(a,1,a)(a,1,b)(b,0,c) </><start> a </><final> c </></>", |[a, b, c, d]| a * a == a && b * b == b && (c, d) == (1, 0));
    form("<mdd><list> x[0..2] </><transitions> (r,0,a)(r,2,b)(a,1,c)(b,1,c)(b,-1,d)(c,3,t)(d,0,t) </></>", |x| matches!(x, [0 | 2, 1, 3, _] | [2, -1, 0, _]));
    form("<mdd><list> x[0..1] </><transitions> (a,1,t)(r,0,a) </></>", |x| x[..2] == [0, 1]);
    form("<group><mdd><list> %0 %1 </><transitions> %... </></><args> x[0..1] (r,0,a)(a,1,t)(a,2,t) </><args> x[2..3] (r,3,a)(a,3,t) </></>", |x| matches!(x, [0, 1 | 2, 3, 3]));
    form("<group><regular><list> %... </><transitions> (a,0,a)(a,1,b)(b,0,a) </><start> %0 </><final> %1 </></><args> b a x[0..1] </><args> a b x[2..3] </></>", |x| x == [0, 0, 0, 1]);
}

#[rustfmt::skip]
#[test]
fn comparisons() {
    form("<allDifferent> x[] </>", |x| differ(&x));
    form("<allDifferent> add(x[0],x[1]) x[2] abs(x[3]) </>", |[a, b, c, d]| differ(&[a + b, c, d.abs()]));
    form("<allDifferent> div(3,x[0]) x[1] 1 </>", |[a, b, ..]| a != 0 && differ(&[3 / a, b, 1]));
    form("<allDifferent><list> x[] </><except> 0 -1 </></>", |x| differ(&without(&x, &[0, -1])));
    form("<allDifferent><list> x[0..1] </><list> x[2..3] </></>", |x| x[..2] != x[2..]);
    form("<allDifferent><list> x[0..1] </><list> x[2..3] </><except> (0,0)(1,2) </></>", |x| x[..2] != x[2..] || matches!(x, [0, 0, ..] | [1, 2, ..]));
    form("<allDifferent><matrix> m[][] </></>", |[a, b, c, d]| a != b && c != d && a != c && b != d);
    form("<allDifferent><matrix> (x[0],x[1])(x[2],x[3]) </><except> 0 </></>", |[a, b, c, d]| [(a, b), (c, d), (a, c), (b, d)].iter().all(|p| p.0 != p.1 || p.0 == 0));
    form("<allEqual> x[0..2] </>", |[a, b, c, _]| a == b && b == c);
    form("<allEqual> x[0] add(x[1],1) mul(x[2],x[3]) </>", |[a, b, c, d]| a == b + 1 && a == c * d);
    form("<allEqual><list> x[] </><except> 0 </></>", |x| distinct(&without(&x, &[0])) <= 1);
    form("<allEqual><list> x[0..1] </><list> x[2..3] </></>", |x| x[..2] == x[2..]);
    form("<ordered><list> x[] </><operator> lt </></>", |[a, b, c, d]| a < b && b < c && c < d);
    form("<ordered case='decreasing'> x[0..2] </>", |[a, b, c, _]| a >= b && b >= c);
    form("<ordered><list> x[0..2] </><lengths> 2 -1 </><operator> le </></>", |[a, b, c, _]| a + 2 <= b && b - 1 <= c);
    form("<ordered><list> x[0..1] </><lengths> x[2] </><operator> gt </></>", |[a, b, c, _]| a + c > b);
    form("<lex><list> x[0..1] </><list> x[2..3] </><operator> lt </></>", |x| x[..2] < x[2..]);
    form("<lex><list> x[0..1] </><list> x[1..2] </><list> x[2..3] </><operator> ge </></>", |x| x[..2] >= x[1..3] && x[1..3] >= x[2..]);
    form("<lex><list> x[] </><list> 1 0 2 2 </><operator> le </></>", |x| x <= [1, 0, 2, 2]);
    form("<lex><matrix> m[][] </><operator> gt </></>", |[a, b, c, d]| (a, b) > (c, d) && (a, c) > (b, d));
    let follows = |x: Tuple, u, v| (0..4).all(|i| x[i] != v || x[..i].contains(&u));
    form("<precedence><list> x[] </><values> 2 0 3 </></>", |x| follows(x, 2, 0) && follows(x, 0, 3));
    form("<precedence><list> x[] </><values covered='true'> 1 0 </></>", |x| follows(x, 1, 0) && x.contains(&0));
    form("<precedence> x[] </>", |x| (0..4).all(|v| follows(x, v - 1, v)));
}

#[rustfmt::skip]
#[test]
fn sums_and_counts() {
    form("<sum><list> x[] </><condition> (eq,3) </></>", |[a, b, c, d]| a + b + c + d == 3);
    form("<sum><list> x[0..2] </><coeffs> -2 3x2 </><condition> ( gt , x[3] ) </></>", |[a, b, c, d]| 3 * b + 3 * c - 2 * a > d);
    form("<sum><list> x[0..1] </><coeffs> x[2..3] </><condition> (in,2..4) </></>", |[a, b, c, d]| (2..=4).contains(&(a * c + b * d)));
    form("<sum><list> eq(x[0],1) dist(x[1],x[2]) x[3] </><coeffs> 4 1 2 </><condition> (notin,{0,2,5}) </></>", |[a, b, c, d]| ![0, 2, 5].contains(&(4 * i64::from(a == 1) + (b - c).abs() + 2 * d)));
    form("<sum><list> x[0] x[1] x[0] 2 </><condition> (in,set(1,6)) </></>", |[a, b, ..]| [-1, 4].contains(&(2 * a + b)));
    form("<sum><list> x[0..1] </><condition> (notin,-1..2) </></>", |[a, b, ..]| a + b > 2 || a + b < -1);
    form("<sum><list/><condition> (ne,x[0]) </></>", |x| x[0] != 0);
    form("<count><list> x[] </><values> 0 2 </><condition> (ge,3) </></>", |x| times(&x, 0) + times(&x, 2) >= 3);
    form("<count><list> x[0..1] </><values> x[2] </><condition> (eq,x[3]) </></>", |x| times(&x[..2], x[2]) == x[3]);
    form("<count><list> x[0..1] </><values> x[2..3] </><condition> (eq,1) </></>", |x| x[2..].contains(&x[0]) != x[2..].contains(&x[1]));
    form("<count><list> add(x[0],1) mul(x[1],x[2]) </><values> 2 </><condition> (lt,1) </></>", |[a, b, c, _]| a != 1 && b * c != 2);
    form("<nValues><list> x[0..2] </><condition> (eq,x[3]) </></>", |x| distinct(&x[..3]) == x[3]);
    form("<nValues><list> x[] </><except> 0 </><condition> (le,1) </></>", |x| distinct(&without(&x, &[0])) <= 1);
    form("<nValues><list> abs(x[0]) abs(x[1]) abs(x[2]) </><condition> (gt,2) </></>", |[a, b, c, _]| differ(&[a.abs(), b.abs(), c.abs()]));
    form("<cardinality><list> x[] </><values> 0 3 </><occurs> 1x2 </></>", |x| times(&x, 0) == 1 && times(&x, 3) == 1);
    form("<cardinality><list> x[] </><values closed='true'> -1 1 2 </><occurs> 1..2 0..1 2 </></>", |x| times(&x, 2) == 2 && times(&x, -1) >= 1 && without(&x, &[-1, 1, 2]).is_empty());
    form("<cardinality><list> x[0..1] </><values closed='false'> 0 1 </><occurs> x[2..3] </></>", |x| times(&x[..2], 0) == x[2] && times(&x[..2], 1) == x[3]);
    form("<cardinality><list> x[0..1] </><values> x[2..3] </><occurs> 1 0..1 </></>", |x| times(&x[..2], x[2]) == 1 && times(&x[..2], x[3]) <= 1);
    form("<cardinality><list> x[0..2] </><values closed='true'> 0 1 </><occurs> x[3] 1..2 </></>", |x| times(&x[..3], 0) == x[3] && times(&x[..3], 1) == 3 - x[3] && (x[3] == 1 || x[3] == 2));
}

#[rustfmt::skip]
#[test]
fn extrema_and_elements() {
    form("<minimum><list> x[0..2] </><condition> (eq,x[3]) </></>", |[a, b, c, d]| a.min(b).min(c) == d);
    form("<maximum><list> add(x[0],x[1]) x[2] </><condition> (in,0..1) </></>", |[a, b, c, _]| matches!((a + b).max(c), 0 | 1));
    form("<maximum><list startIndex='1'> x[0..2] </><index> x[3] </></>", |[a, b, c, d]| at(&[a, b, c], d - 1) == Some(a.max(b).max(c)));
    form("<minimum><list> x[0..1] </><index rank='last'> x[2] </><condition> (lt,x[3]) </></>", |[a, b, c, d]| c == i64::from(b <= a) && a.min(b) < d);
    form("<maximumArg><list> x[0..2] </><condition> (eq,x[3]) </></>", |[a, b, c, d]| at(&[a, b, c], d) == Some(a.max(b).max(c)));
    form("<minimumArg rank='first'><list> x[0..1] </><condition> (eq,x[3]) </></>", |[a, b, _, d]| d == i64::from(b < a));
    form("<maximumArg rank='last'><list> x[0..2] </><condition> (le,1) </></>", |[a, b, c, _]| c < a.max(b));
    form("<minimumArg rank='first'><list> x[0..2] </><condition> (in,{1,2}) </></>", |[a, b, c, _]| b.min(c) < a);
    form("<minimumArg><list> x[0..2] </><condition> (ne,1) </></>", |[a, b, c, _]| a.min(c) <= b);
    form("<element><list> x[0..1] </><index> x[2] </><value> x[3] </></>", |x| at(&x[..2], x[2]) == Some(x[3]));
    form("<element><list startIndex='-1'> 3 0x3 2 </><index> x[0] </><value> x[1] </></>", |[a, b, ..]| at(&[3, 0, 0, 0, 2], a + 1) == Some(b));
    form("<element><list> x[] </><index> x[0] </><condition> (gt,1) </></>", |x| at(&x, x[0]) > Some(1));
    form("<element><list> x[0..2] </><index rank='first'> x[3] </><value> 2 </></>", |x| x[..3].iter().position(|&v| v == 2).is_some_and(|i| i as i64 == x[3]));
    form("<element><list> x[0..2] </><index rank='last'> x[3] </><value> 2 </></>", |x| x[..3].iter().rposition(|&v| v == 2).is_some_and(|i| i as i64 == x[3]));
    form("<element><list> x[0..2] </><value> x[3] </></>", |x| x[..3].contains(&x[3]));
    form("<element><list> x[0..2] </><condition> (gt,x[3]) </></>", |[a, b, c, d]| a.max(b).max(c) > d);
    form("<element reifiedBy='x[3]'><list> x[0..2] </><value> 2 </></>", |x| i64::from(x[..3].contains(&2)) == x[3]);
    form("<element><matrix> (1,2,3)(0,-1,2) </><index> x[0..1] </><value> x[2] </></>", |[a, b, c, _]| (0..3).contains(&b) && a >= 0 && at(&[1, 2, 3, 0, -1, 2], 3 * a + b) == Some(c));
    form("<element><matrix startRowIndex='1' startColIndex='2'> m[][] </><index> m[0][] </><condition> (ne,2) </></>", |x| matches!(x, [1 | 2, 2 | 3, ..]) && at(&x, 2 * x[0] + x[1] - 4) != Some(2));
}

/// The length of the one cycle that the nodes form, if they are not their own successors.
fn tour(next: &[i64]) -> Option<i64> {
    let moving: Vec<i64> = (0..next.len() as i64).filter(|&i| at(next, i) != Some(i)).collect();
    let mut seen = vec![*moving.first()?];
    for _ in &moving {
        seen.push(at(next, *seen.last()?)?);
    }
    (seen.first() == seen.last() && differ(&seen[1..])).then_some(moving.len() as i64)
}

#[rustfmt::skip]
#[test]
fn channels_and_circuits() {
    form("<channel> x[] </>", |x| (0..4).all(|i| at(&x, x[i]) == Some(i as i64)));
    form("<channel><list startIndex='1'> x[0..2] </></>", |x| (0..3).all(|i| at(&x[..3], x[i] - 1) == Some(i as i64 + 1)));
    form("<channel><list> x[0..1] </><list> x[2..3] </></>", |x| x == [0, 1, 0, 1] || x == [1, 0, 1, 0]);
    form("<channel><list startIndex='2'> x[0..1] </><list startIndex='-1'> x[2..3] </></>", |x| x == [-1, 0, 2, 3] || x == [0, -1, 3, 2]);
    form("<channel><list> x[0] </><list> x[1..3] </></>", |x| at(&x[1..], x[0]) == Some(0));
    form("<channel><list startIndex='1'> x[0..2] </><value> x[3] </></>", |x| times(&x[..3], 1) == 1 && at(&x[..3], x[3] - 1) == Some(1));
    form("<circuit> x[] </>", |x| tour(&x).is_some());
    form("<circuit><list> x[] </><size> 4 </></>", |x| tour(&x) == Some(4));
    form("<circuit><list> x[0..2] </><size> x[3] </></>", |x| tour(&x[..3]) == Some(x[3]));
    form("<circuit><list startIndex='-1'> x[] </></>", |x| tour(&x.map(|v| v + 1)).is_some());
    form("<circuit startIndex='1'> x[0..2] </>", |x| tour(&x.map(|v| v - 1)[..3]).is_some());
}

#[rustfmt::skip]
#[test]
fn packing_and_scheduling() {
    form("<noOverlap><origins> x[0..2] </><lengths> 2 1 0 </></>", |[a, b, ..]| apart((a, 2), (b, 1)));
    form("<noOverlap zeroIgnored='false'><origins> x[0..1] </><lengths> 3 0 </></>", |[a, b, ..]| b <= a || b >= a + 3);
    form("<noOverlap><origins> x[0..1] </><lengths> x[2..3] </></>", |[a, b, c, d]| c == 0 || d == 0 || apart((a, c), (b, d)));
    form("<noOverlap><origins> (x[0],x[1])(x[2],x[3]) </><lengths> (2,1)(3,2) </></>", |[a, b, c, d]| apart((a, 2), (c, 3)) || apart((b, 1), (d, 2)));
    form("<noOverlap><origins> m[][] </><lengths> (2,m[0][0])(1,2) </></>", |[a, b, c, d]| a == 0 || apart((a, 2), (c, 1)) || apart((b, a), (d, 2)));
    form("<cumulative><origins> x[] </><lengths> 2x3 1 </><heights> 1 2 1 3 </><condition> (le,3) </></>", |[a, b, c, d]| peak(&[(a, 2, 1), (b, 2, 2), (c, 2, 1), (d, 1, 3)]) <= 3);
    form("<cumulative><origins> x[0..2] </><lengths> 2x3 </><heights> 1x3 </><condition> (lt,x[3]) </></>", |[a, b, c, d]| peak(&[(a, 2, 1), (b, 2, 1), (c, 2, 1)]) < d);
    form("<cumulative><origins> x[0..1] </><lengths> x[2] 2 </><heights> 2 x[3] </><condition> (lt,3) </></>", |[a, b, c, d]| peak(&[(a, c, 2), (b, 2, d)]) < 3);
    form("<cumulative><origins> x[0..1] </><lengths> 1 2 </><ends> x[2..3] </><heights> 1 1 </><condition> (le,1) </></>", |[a, b, c, d]| c == a + 1 && d == b + 2 && apart((a, 1), (b, 2)));
    let load = |x: &[i64], bin| (0..x.len()).filter(|&i| x[i] == bin).map(|i| [2, 1, 1, 3][i]).sum::<i64>();
    let within = |x: &[i64], bins: std::ops::Range<i64>| x.iter().all(|bin| bins.contains(bin));
    form("<binPacking><list> x[] </><sizes> 2 1x2 3 </><condition> (le,3) </></>", |x| x.iter().all(|&bin| load(&x, bin) <= 3));
    form("<binPacking><list> x[0..2] </><sizes> 2 1 1 </><condition> (ge,x[3]) </></>", |x| x[..3].iter().all(|&bin| load(&x[..3], bin) >= x[3]));
    form("<binPacking><list> x[] </><sizes> 2 1 1 3 </><limits> 4 1 3 </></>", |x| within(&x, 0..3) && load(&x, 0) <= 4 && load(&x, 1) <= 1 && load(&x, 2) <= 3);
    form("<binPacking><list> x[0..1] </><sizes> 2 1 </><loads> x[2..3] </></>", |x| within(&x[..2], 0..2) && load(&x[..2], 0) == x[2] && load(&x[..2], 1) == x[3]);
    form("<binPacking><list> x[] </><sizes> 2 1 1 3 </><conditions startIndex='1'> (le,4)(in,3..4) </></>", |x| within(&x, 1..3) && matches!(load(&x, 2), 3 | 4));
    form("<knapsack><list> x[0..2] </><weights> 2 3 1 </><condition> (le,5) </><profits> 1x2 -1 </><condition> (ge,x[3]) </></>", |[a, b, c, d]| 2 * a + 3 * b + c <= 5 && a + b - c >= d);
    form("<flow><list> x[0..2] </><balance> 2 0 -2 </><arcs> (1,2)(2,3)(1,3) </><weights> 1 1 3 </><condition> (ge,x[3]) </></>", |[a, b, c, d]| a + c == 2 && a == b && a + b + 3 * c >= d);
}

#[rustfmt::skip]
#[test]
fn templates() {
    form("<group><sum><list> %... </><condition> (le,%0) </></><args> 1 x[0..2] </><args> x[0] x[2..3] </></>", |[a, b, c, d]| a + b + c <= 1 && c + d <= a);
    form("<group><sum><list> %0 %1 </><coeffs> %2 %3 </><condition> (in,%4) </></><args> x[0..1] 2x2 0..2 </><args> x[2..3] 1 -1 {0,3} </></>", |[a, b, c, d]| matches!(a + b, 0 | 1) && matches!(c - d, 0 | 3));
    form("<group><cardinality><list> x[] </><values> %0 %1 </><occurs> %... </></><args> 0 1 1..2 1 </></>", |x| matches!(times(&x, 0), 1 | 2) && times(&x, 1) == 1);
    form("<group><ordered><list> %0 %1 </><operator> %2 </></><args> x[0..1] lt </><args> x[2..3] ge </></>", |[a, b, c, d]| a < b && c >= d);
    form("<group><lex><matrix> (%0,%1)(%2,%3) </><operator> lt </></><args> x[] </></>", |[a, b, c, d]| (a, b) < (c, d) && (a, c) < (b, d));
    form("<group><extension type='hybrid-2'><list> %... </><supports> (*,﹥c0) </></><args> x[0..1] </><args> x[3] x[2] </></>", |[a, b, c, d]| a < b && d < c);
    form("<slide><list collect='3'> x[] </><sum><list> %0 %1 %2 </><condition> (eq,2) </></></>", |[a, b, c, d]| a + b + c == 2 && a == d);
    form("<slide circular='true'><list offset='2'> x[] </><allDifferent> %0 %1 %2 </></>", |[a, b, c, d]| differ(&[a, b, c]) && differ(&[c, d, a]));
}

#[test]
fn symbols_may_stand_where_values_are_only_told_apart() {
    let variables =
        "<array id='s' size='[3]' type='symbolic'> a b c </array><var id='n'> 0..3 </var>";
    let file = |constraints: &str| xcsp3(variables, &closed(constraints));
    for (constraints, solutions) in [
        ("<allEqual> s[] </>", 3),
        ("<allDifferent><list> s[] </><except> a </></>", 13),
        ("<count><list> s[] </><values> a </><condition> (eq,2) </></>", 6),
        ("<nValues><list> s[] </><condition> (le,n) </></>", 3 + 21 + 27),
        ("<element><list> a b b </><index> n </><value> s[0] </></>", 3),
        ("<instantiation><list> s[0] n </><values> c 2 </></>", 1),
        ("<precedence><list> s[0..1] </><values> c a </></>", 5),
        ("<mdd><list> s[0..1] </><transitions> (r,a,u)(r,b,u)(u,c,t) </></>", 2),
    ] {
        let model = model(file(constraints));
        assert_eq!(count(&model), solutions, "{constraints}");
        assert_eq!(count(&crate::forms::converted(&model)), solutions, "{constraints}");
    }
    for misuse in [
        "<sum><list> s[] </><condition> (eq,1) </></>",
        "<count><list> s[] </><values> 0 </><condition> (eq,2) </></>",
        "<count><list> s[] </><values> 0..1 </><condition> (eq,2) </></>",
        "<element><list> s[] </><index> n </><condition> (lt,1) </></>",
        "<element><list> s[] </><index> n </><condition> (in,0..1) </></>",
        "<allEqual> s[0] n </>",
        "<precedence> s[] </>",
        "<mdd><list> s[0] </><transitions> (r,0,t) </></>",
    ] {
        refusal(file(misuse), "symbol");
    }
}

#[rustfmt::skip]
#[test]
fn nothing_is_skipped() {
    for (constraints, words) in [
        ("<stretch><list> x[] </></>", "<stretch>"),
        ("<sum reifiedBy='x[0]'><list> x[] </><condition> (eq,1) </></>", "reifiedBy"),
        ("<sum type='soft'><list> x[] </><condition> (eq,1) </></>", "soft"),
        ("<sum><list> x[] </><except> 0 </><condition> (eq,1) </></>", "<except> in <sum>"),
        ("<sum><list> x[] </><condition> (eq,1) </><condition> (eq,2) </></>", "<condition> in <sum>"),
        ("<sum><list> x[] </><condition> (subset,1) </></>", "subset"),
        ("<allDifferent><set> x[] </></>", "<set> in <allDifferent>"),
        ("<element><matrix> m[][0] </><index> m[0][1] m[1][1] </><value> 1 </></>", "one row or one column"),
        ("<cumulative><origins> x[0] </><lengths> 1 </><heights> 1 </><condition> (in,1..2) </></>", "a load of 0"),
        ("<nValues><list> x[0] </><list> x[1] </><condition> (eq,1) </></>", "<list> in <nValues>"),
        ("<allDifferent><list> x[0..1] </><except> x[2] </></>", "a variable in the <except>"),
        ("<element><list> x[] </><index rank='middle'> x[0] </><value> 1 </></>", "middle"),
        ("<cumulative><origins> x[0] </><lengths> 1 </><heights> 1 </><machines> x[1] </></>", "<machines>"),
        ("<cumulative><origins> x[0] </><lengths> 1 </><heights> 1 </><condition> (ge,1) </></>", "<cumulative>"),
    ] {
        assert_unsupported(file(constraints), words);
    }
}

#[rustfmt::skip]
#[test]
fn equal_lists_may_have_exceptions() {
    let excepted = |list: &[i64]| list == [0, 1] || list == [2, 2];
    form("<allEqual><list> x[0..1] </><list> x[2..3] </><except> (0,1)(2,2) </></>",
        |x| x[..2] == x[2..] || excepted(&x[..2]) || excepted(&x[2..]));
    form("<allEqual><list> x[0] </><list> x[1] </><list> div(x[2],x[3]) </><except> (0) </></>",
        |[a, b, c, d]| d != 0 && distinct(&without(&[a, b, c / d], &[0])) <= 1);
}

#[rustfmt::skip]
#[test]
fn a_matrix_may_be_one_line_of_an_array() {
    form("<lex><matrix> x[] </><operator> lt </></>", |x| x.is_sorted_by(|a, b| a < b));
    form("<allDifferent><matrix> m[1][] </></>", |[_, _, c, d]| c != d);
    form("<allDifferent><matrix> m[1][0] </></>", |_| true);
    for index in ["x[3] 0", "0 x[3]"] {
        form(&format!("<element><matrix> x[0..2] </><index> {index} </><value> 2 </></>"),
            |x| at(&x[..3], x[3]) == Some(2));
    }
}

#[test]
fn a_label_may_be_a_condition() {
    let labels: [Meaning; 9] = [
        ("=1", |v| v == 1),
        ("≠1", |v| v != 1),
        ("≤0", |v| v <= 0),
        ("﹤0", |v| v < 0),
        ("≥2", |v| v >= 2),
        ("﹥-1", |v| v > -1),
        ("∁{0,2}", |v| v != 0 && v != 2),
        ("∁0..2", |v| !(0..=2).contains(&v)),
        ("*", |_| true),
    ];
    for (label, allows) in labels {
        // The second list has values that the first has not.
        let args = "<args> x[0] x[1] </><args> mul(x[2],3) x[3] </>";
        let shared = format!("<list> %0 %1 </><transitions> (r,{label},a)(a,≠0,t) </>");
        let means = |[a, b, c, d]: Tuple| allows(a) && allows(3 * c) && b != 0 && d != 0;
        form(&format!("<group><mdd>{shared}</>{args}</>"), means);
        form(&format!("<group><regular>{shared}<start> r </><final> t </></>{args}</>"), means);
    }
}

#[rustfmt::skip]
#[test]
fn any_word_among_the_arguments_may_be_a_state() {
    form("<group><regular><list> %0 %1 </><transitions> (0,0,x)(0,1,le)(x,2,true)(le,3,7) </>
        <start> %2 </><final> %... </></><args> x[0..1] 0 7 true </><args> x[2..3] 0 lost 7 </></>",
        |[a, b, c, d]| [(0, 2), (1, 3)].contains(&(a, b)) && (c, d) == (1, 3));
}

#[test]
fn the_root_of_an_mdd_is_the_node_whose_paths_span_the_list() {
    let mdd = "<mdd><list> x[0..1] </><transitions> (c,0,t)(r,0,a)(a,1,t)(r,2,dead) </></>";
    form(mdd, |[a, b, ..]| (a, b) == (0, 1));
}

#[test]
fn a_cumulative_may_allow_a_set_of_loads() {
    let sets: [Meaning; 3] = [
        ("in,0..2", |load| (0..=2).contains(&load)),
        ("in,{0,2,3}", |load| [0, 2, 3].contains(&load)),
        ("notin,2..2", |load| load != 2),
    ];
    for (condition, allows) in sets {
        for last in ["2", "x[3]"] {
            let tasks = format!("<origins> x[0..2] </><lengths> 1 2 2 </><heights> 1 1 {last} </>");
            form(
                &format!("<cumulative>{tasks}<condition> ({condition}) </></>"),
                |[a, b, c, d]| {
                    let tasks = [(a, 1, 1), (b, 2, 1), (c, 2, if last == "2" { 2 } else { d })];
                    let running =
                        |time| tasks.iter().filter(move |t| (t.0..t.0 + t.1).contains(&time));
                    (-1..6).all(|time| allows(running(time).map(|task| task.2).sum()))
                },
            );
        }
    }
}

#[rustfmt::skip]
#[test]
fn a_group_shares_its_constants_in_every_form_of_element() {
    let args = "<args> x[0] x[1] </><args> x[2] x[3] </>";
    let list = |place: i64| at(&[3, 0, 3], place);
    form(&format!("<group><element><list> 3 0 3 </><index> %0 </><condition> (gt,%1) </></>{args}</>"),
        |[a, b, c, d]| list(a) > Some(b) && list(c) > Some(d));
    form(&format!("<group><element><list> 3 0 3 </><index rank='last'> %0 </><value> %1 </></>{args}</>"),
        |x| x.chunks(2).all(|pair| pair == [1, 0] || pair == [2, 3]));
    form(&format!("<group><element><list> 3 0 3 </><value> add(%0,%1) </></>{args}</>"),
        |x| x.chunks(2).all(|pair| [0, 3].contains(&(pair[0] + pair[1]))));
    // The same integers in another shape, and from another start.
    form("<element><matrix> (1,0,0)(1,1,0) </><index> x[0] x[1] </><value> 1 </></>
        <element><matrix startRowIndex='1'> (1,0)(0,1)(1,0) </><index> x[2] x[3] </><value> 1 </></>",
        |[a, b, c, d]| [(0, 0), (1, 0), (1, 1)].contains(&(a, b)) && [(1, 0), (2, 1), (3, 0)].contains(&(c, d)));
}

#[rustfmt::skip]
#[test]
fn mistakes_are_named() {
    for (constraints, words) in [
        ("<sum><list> x[] </></>", "line 3: <sum> needs <condition>"),
        ("<sum><list> x[] </><coeffs> 1 2 </><condition> (eq,1) </></>", "2 items in <coeffs>, not 4"),
        ("<sum><list> x[] </><condition> (eq,x[]) </></>", "not (operator,operand)"),
        ("<sum><list> x[] </><condition> (in,3) </></>", "a range or a set"),
        ("<sum><list> 1..2 </><condition> (eq,1) </></>", "found a set"),
        ("<sum><list> 1x0 </><condition> (eq,1) </></>", "0 times"),
        ("<lex><list> x[0] </><list> x[1..2] </><operator> lt </></>", "differ in length"),
        ("<allEqual><list> x[0] </><list> x[1] </><except> (0,1) </></>", "2 items in <except>, not 1"),
        ("<ordered><list> x[] </><operator> eq </></>", "not `eq`"),
        ("<mdd><list> x[0] </><transitions> (a,0,t)(b,0,t) </></>", "2 roots"),
        ("<noOverlap><origins> (x[0],x[1]) </><lengths> (1)(1) </></>", "dimensions"),
        ("<extension type='hybrid-2'><list> x[0..1] </><supports> (c2,0) </></>", "no c2"),
    ] {
        refusal(file(constraints), words);
    }
}
