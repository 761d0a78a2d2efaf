//! DIMACS graphs, and their fewest colours.

use std::ops::ControlFlow;

use forecheck::Config;
use forecheck::formats::{self, ColoringStep, FewestColors, Graph};

use crate::{assert_unsupported, count, graph, refusal};

fn fewest(graph: &Graph, config: &Config) -> (FewestColors, Vec<u32>) {
    let mut improvements = Vec::new();
    let result = graph.fewest_colors(config, |step| {
        if let ColoringStep::Improved(coloring) = step {
            graph.model(coloring.colors).check(coloring.solution.values()).unwrap();
            improvements.push(coloring.colors);
        }
        ControlFlow::Continue(())
    });
    (result.unwrap(), improvements)
}

#[test]
fn headers_and_letters_vary() {
    for header in ["p edge 3 2", "p edges 3 2", "P COL  3 2"] {
        let read = graph(format!("c note\n{header}\n\ne 2 1\n E 2 3\ne 1 2"));
        assert_eq!(read, Graph::new(3, [(0, 1), (1, 2)]).unwrap());
    }
}

#[test]
fn an_edge_is_kept_once() {
    for vertices in [3, 3000] {
        assert_eq!(
            Graph::new(vertices, [(1, 0), (1, 2), (0, 1)]).unwrap().edges(),
            [(0, 1), (1, 2)]
        );
    }
}

#[test]
fn oddities_are_warned_of() {
    let warnings = |text: &str| formats::read(text.as_bytes()).unwrap().warnings.join("; ");
    assert_eq!(warnings("p edge 2 2\ne 1 2\ne 2 1\n"), "");
    assert!(warnings("p edge 2 2\ne 1 2\ne 2 2\n").starts_with("line 3: dropped a self-loop"));
    assert!(warnings("p edge 3 3\ne 1 2\n").contains("may be cut"));
    assert!(warnings("p edge 2 1\nn 1 7\nn 2 0.5\ne 1 2\n").contains("weights"));
}

/// Ten vertices, so that the last rows take two bytes. Some rows look like line ends, or like
/// broken UTF-8.
const BINARY: &[u8] = b"20\nc ten\np edge 10 10\n\n\0\x80\0\0\0\0\0\x0a\x0d\0\xc1\x80";

#[test]
fn a_binary_graph_is_its_lower_triangle() {
    let rows: [(u32, &[u32]); 4] = [(1, &[0]), (7, &[4, 6]), (8, &[4, 5, 7]), (9, &[0, 1, 7, 8])];
    let edges = rows.into_iter().flat_map(|(a, row)| row.iter().map(move |&b| (a, b)));
    assert_eq!(graph(BINARY), Graph::new(10, edges).unwrap());
    assert!(formats::read(BINARY).unwrap().warnings.is_empty());
    for length in "20\nc".len()..BINARY.len() {
        refusal(&BINARY[..length], "binary DIMACS graph is cut");
    }
    refusal([BINARY, b"\x01"].concat(), "goes on after");
    refusal("2\nc\n", "no `p edge` line");
    refusal("26\np edge 99999999999999 100\n", "is cut");
}

#[test]
fn other_problems_and_mistakes_are_refused() {
    assert_unsupported("p band 2 1\ne 1 2 3\n", "a bandwidth graph (`p band`)");
    assert_unsupported("p edge 2 1\ne 1 2 3\n", "weight");
    refusal("p edge 2 1\nn 3 2\n", "vertex 3");
    refusal("p edge 2 1\nn 1\n", "a weight");
    refusal("p edge 2 1\ne 1\ne 2 1\n", "line 2");
    refusal("p edge 2 1\ne 0 1\n", "vertex 0");
    refusal("e 1 2\n", "before the `p` line");
    assert!(Graph::new(2, [(0, 2)]).is_err() && Graph::new(2, [(1, 1)]).is_err());
}

#[test]
fn colour_lists_hold() {
    let listed = graph("p edge 3 2\ne 1 2\ne 2 3\nf 1 2 5\nf 2 2 6\n");
    assert_eq!([4, 5, 6].map(|colors| count(&listed.model(colors))), [0, 4, 15]);
    let (result, improvements) = fewest(&listed, &Config::default());
    assert_eq!((result.complete, improvements.last()), (true, Some(&5)));

    let (result, _) = fewest(&graph("p edge 2 1\ne 1 2\nf 1 3\nf 2 3\n"), &Config::default());
    assert!(result.complete && result.best.is_none());
}

/// A crown, on which taking the first free colour uses five where two will do.
fn crown() -> Graph {
    let pairs = (0..5).flat_map(|i| (0..5).map(move |j| (i, j)));
    Graph::new(10, pairs.filter(|(i, j)| i != j).map(|(i, j)| (2 * i, 2 * j + 1))).unwrap()
}

#[test]
fn the_fewest_colours_are_proved() {
    let petersen = graph(include_str!("../../examples/petersen.col"));
    let lone = |vertices| Graph::new(vertices, []).unwrap();
    for (graph, colors) in [(crown(), 2), (petersen, 3), (lone(3), 1), (lone(0), 0)] {
        let (result, improvements) = fewest(&graph, &Config::default());
        assert!(result.complete && improvements.is_sorted_by(|a, b| a > b));
        assert_eq!(result.best.unwrap().colors, colors);
    }
}

#[test]
fn a_limit_or_a_break_keeps_the_best_so_far() {
    let mut config = Config::textbook(forecheck::LookAhead::Fc);
    config.node_limit = Some(3);
    let stopped = crown().fewest_colors(&Config::default(), |_| ControlFlow::Break(())).unwrap();
    for result in [fewest(&crown(), &config).0, stopped] {
        assert!(!result.complete && result.stats.nodes <= 3);
        assert_eq!(result.best.unwrap().colors, 5);
    }
}

#[test]
fn a_file_cut_anywhere_before_its_last_edge_is_refused_or_warned_of() {
    let text = "p edge 12 4\r\ne 1 2\r\ne 2 11\r\ne 11 12\r\ne 3 4\r\n";
    for length in 0..text.len() - 2 {
        let read = formats::read(&text.as_bytes()[..length]);
        assert!(
            read.is_err() || read.unwrap().warnings.concat().contains("may be cut"),
            "{length}"
        );
    }
    assert_eq!(graph(text).edges().len(), 4);
}

#[test]
fn edges_count_as_terms_whatever_the_header_says() {
    let mut options = formats::ReadOptions::default();
    options.max_terms = 2;
    let read = |text: &str| formats::read_with(text.as_bytes(), &options);
    assert!(read("p edge 3 4000000000000\ne 1 2\ne 2 3\n").is_ok());
    let error = read("p edge 3 1\ne 1 2\ne 2 3\ne 1 3\n").unwrap_err().to_string();
    assert!(error.starts_with("line 4") && error.contains("--max-terms"), "{error}");
}
