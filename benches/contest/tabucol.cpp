// A plain TabuCol (Hertz and de Werra, with Galinier and Hao's tenure): the baseline for colourable graphs.
// Usage: tabucol FILE.col COLOURS SEED. When no edge is in conflict, it prints the colouring as XCSP3 output.
#include <algorithm>
#include <climits>
#include <fstream>
#include <iostream>
#include <random>
#include <set>
#include <sstream>
#include <vector>

int main(int, char** argv) {
  std::ifstream file(argv[1]);
  const int k = std::stoi(argv[2]);
  std::mt19937_64 random(std::stoi(argv[3]));
  std::vector<std::vector<int>> neighbours;
  std::set<std::pair<int, int>> edges;
  for (std::string line, kind, format; std::getline(file, line);) {
    std::istringstream words(line);
    int a, b;
    if (!(words >> kind)) continue;
    if (kind == "p" && words >> format >> a) neighbours.resize(a);
    if (kind == "e" && words >> a >> b && a != b && edges.insert(std::minmax(a, b)).second) {
      neighbours[a - 1].push_back(b - 1);
      neighbours[b - 1].push_back(a - 1);
    }
  }
  const int n = neighbours.size();
  std::vector<int> colour(n), clashes(n * k);
  std::vector<long> tabu(n * k);
  for (int v = 0; v < n; v++) {
    colour[v] = random() % k;
    for (int u : neighbours[v]) clashes[u * k + colour[v]]++;
  }
  int cost = 0;
  for (auto [a, b] : edges) cost += colour[a - 1] == colour[b - 1];
  int record = cost;
  for (long step = 1; cost > 0; step++) {
    int best = INT_MAX, move = -1, ties = 0, troubled = 0;
    for (int v = 0; v < n; v++) {
      const int now = clashes[v * k + colour[v]];
      if (now == 0) continue;
      troubled++;
      for (int c = 0; c < k; c++) {
        const int change = clashes[v * k + c] - now;
        if (change > best || c == colour[v] || (tabu[v * k + c] > step && cost + change >= record)) continue;
        if (change < best) best = change, ties = 0;
        if (random() % ++ties == 0) move = v * k + c;
      }
    }
    if (move < 0) continue;
    const int v = move / k, c = move % k;
    tabu[v * k + colour[v]] = step + 1 + random() % 10 + troubled * 3 / 5;
    for (int u : neighbours[v]) clashes[u * k + colour[v]]--, clashes[u * k + c]++;
    colour[v] = c;
    record = std::min(record, cost += best);
  }
  for (auto [a, b] : edges)
    if (colour[a - 1] == colour[b - 1]) return 1;
  std::cout << "s SATISFIABLE\nv <instantiation> <list>";
  for (int v = 0; v < n; v++) std::cout << " v" << v + 1;
  std::cout << " </list> <values>";
  for (int v = 0; v < n; v++) std::cout << ' ' << colour[v] + 1;
  std::cout << " </values> </instantiation>\n";
}
