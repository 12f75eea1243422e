#include <iostream>
#include <lemon/list_graph.h>
#include <mcflow/lemon.hpp>

int main() {
    typedef lemon::ListDigraph Graph;
    Graph graph;
    const Graph::Node mill = graph.addNode(), shop = graph.addNode();
    const Graph::Arc road = graph.addArc(mill, shop), rail = graph.addArc(mill, shop);
    Graph::ArcMap<int> upper(graph, 3), cost(graph, 2);
    cost[road] = 5;

    mcflow::NetworkSimplex<Graph> simplex(graph); // was lemon::NetworkSimplex<Graph>
    simplex.upperMap(upper).costMap(cost).stSupply(mill, shop, 4);
    if (simplex.run() != simplex.OPTIMAL) return 1;
    std::cout << "cost " << simplex.totalCost() << ", by rail " << simplex.flow(rail) << '\n';
}
