// Package graph draws what calls what in a solved model, shaded by utilization,
// as Mermaid, DOT or SVG. Every name may be a user's, and stays text in each.
package graph

import (
	"cmp"
	"fmt"
	"iter"
	"math"
	"slices"

	"lqn.dev/operator/internal/units"
)

// Graph is a model's parts and the requests between them.
type Graph struct {
	Name  string
	Nodes []Node
	Edges []Edge
	// Omitted counts the nodes that Top left out.
	Omitted int
}

// Shape is what a node stands for.
type Shape int

const (
	// Service is a task or a step.
	Service Shape = iota
	// Workload is a source of load.
	Workload
	// Device is a shared processor or a station.
	Device
)

// Node is one box.
type Node struct {
	Name  string
	Shape Shape
	// Meters are the lines under the name.
	Meters []Meter
	// Bottleneck marks the root cause, and HeldUp what waits for it.
	Bottleneck, HeldUp bool
	// Critical is a step's chance of being on the critical path. Top weighs it as it does a utilization.
	Critical float64
}

// Meter is a line such as "16 threads", with how busy they are.
type Meter struct {
	Label string
	// Resource names what it measures, such as "db threads", in the same way whatever its size.
	Resource string
	// Utilization is nil where there is no capacity to fill.
	Utilization *float64
	// Limiting marks the line that makes its node the bottleneck.
	Limiting bool
}

// Link is what an edge stands for.
type Link int

const (
	// Call is a request that the caller waits for, or an order between steps.
	Call Link = iota
	// Message is a request that the sender does not wait for.
	Message
	// Forward hands a request on.
	Forward
	// RunsOn leads to a device.
	RunsOn
)

// Edge joins two nodes by their indexes.
type Edge struct {
	From, To int
	Link     Link
	// PerSecond is the rate of requests, or zero where the edge has none.
	PerSecond float64
}

// Heading says what the graph shows. Only a workflow has no source of load.
func (g Graph) Heading() string {
	if slices.ContainsFunc(g.Nodes, func(n Node) bool { return n.Shape == Workload }) {
		return "What calls what"
	}
	return "What follows what"
}

// Add appends a node, and returns its index.
func (g *Graph) Add(node Node) int {
	g.Nodes = append(g.Nodes, node)
	return len(g.Nodes) - 1
}

// Count writes a number of things, such as "1 core" or "3 × 2 cores".
func Count(replicas, each int, thing string) string {
	text := fmt.Sprintf("%d %ss", each, thing)
	if each < 0 {
		text = "unlimited " + thing + "s"
	} else if each == 1 {
		text = "1 " + thing
	}
	if replicas > 1 {
		text = fmt.Sprintf("%d × %s", replicas, text)
	}
	return text
}

// Utilization is that of the node's fullest meter.
func (n Node) Utilization() float64 {
	fullest := 0.0
	for _, meter := range n.Meters {
		if meter.Utilization != nil {
			fullest = max(fullest, *meter.Utilization)
		}
	}
	return fullest
}

// Utilizations yields that of every limited resource, by name.
func (g Graph) Utilizations() iter.Seq2[string, float64] {
	return func(yield func(string, float64) bool) {
		for _, node := range g.Nodes {
			for _, meter := range node.Meters {
				if meter.Utilization != nil && !yield(meter.Resource, *meter.Utilization) {
					return
				}
			}
		}
	}
}

func (m Meter) percent() string {
	if m.Utilization == nil {
		return ""
	}
	return units.Number(math.Round(*m.Utilization*100)) + "%"
}

func (m Meter) String() string {
	if m.Utilization == nil {
		return m.Label
	}
	return m.Label + ": " + m.percent()
}

// role is the word that marks a node, since colour alone must not carry it.
func (n Node) role() string {
	switch {
	case n.Bottleneck:
		return "bottleneck"
	case n.HeldUp:
		return "held up"
	}
	return ""
}

// lines are a node's text, for the formats that lay it out themselves.
func (n Node) lines() []string {
	lines := []string{n.Name}
	for _, meter := range n.Meters {
		lines = append(lines, meter.String())
	}
	if role := n.role(); role != "" {
		lines = append(lines, "("+role+")")
	}
	return lines
}

func (e Edge) label() string {
	text := ""
	if e.PerSecond > 0 {
		text = units.PerSecond(units.Significant(e.PerSecond, 3))
	}
	switch e.Link {
	case Message:
		return "async " + text
	case Forward:
		return "forward " + text
	default:
		return text
	}
}

const workloadFill = "#dcebfa"

func (n Node) fill() string {
	if n.Shape == Workload && n.Utilization() == 0 {
		return workloadFill
	}
	return Shade(n.Utilization())
}

// Shade is the colour of a utilization. It gets darker all the way, so that it also reads in grey.
func Shade(utilization float64) string {
	stops := [...][3]float64{{246, 248, 250}, {251, 247, 228}, {253, 236, 184}, {251, 198, 132}, {241, 138, 118}}
	position := min(max(utilization, 0), 1) * float64(len(stops)-1)
	i := min(int(position), len(stops)-2)
	mix := func(channel int) int {
		return int(math.Round(stops[i][channel] + (position-float64(i))*(stops[i+1][channel]-stops[i][channel])))
	}
	return fmt.Sprintf("#%02x%02x%02x", mix(0), mix(1), mix(2))
}

// Top keeps about most nodes: the bottleneck, then what it holds up and the
// busiest of the rest, each with the heaviest path that leads to it.
func (g Graph) Top(most int) Graph {
	if most <= 0 || len(g.Nodes) <= most {
		return g
	}
	heaviestIn := make([]*Edge, len(g.Nodes))
	weight := func(e *Edge) float64 {
		return cmp.Or(e.PerSecond, g.Nodes[e.From].Utilization(), g.Nodes[e.From].Critical)
	}
	for i := range g.Edges {
		if e, best := &g.Edges[i], &heaviestIn[g.Edges[i].To]; e.From != e.To && (*best == nil || weight(e) > weight(*best)) {
			*best = e
		}
	}
	kept := map[int]bool{}
	for _, n := range g.byInterest() {
		var path []int
		for !kept[n] && !slices.Contains(path, n) && len(path) < most {
			if path = append(path, n); heaviestIn[n] != nil {
				n = heaviestIn[n].From
			}
		}
		if len(kept)+len(path) <= most {
			for _, n := range path {
				kept[n] = true
			}
		}
	}
	return g.only(kept)
}

func (g Graph) byInterest() []int {
	interest := func(n int) float64 {
		switch node := g.Nodes[n]; {
		case node.Bottleneck:
			return 3
		case node.HeldUp:
			return 1 + node.Utilization()
		case node.Shape == Workload:
			return 0.5
		default:
			return max(node.Utilization(), node.Critical)
		}
	}
	order := make([]int, len(g.Nodes))
	for n := range order {
		order[n] = n
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(interest(b), interest(a)) })
	return order
}

func (g Graph) only(kept map[int]bool) Graph {
	part := Graph{Name: g.Name, Omitted: g.Omitted + len(g.Nodes) - len(kept)}
	renumbered := make([]int, len(g.Nodes))
	for n, node := range g.Nodes {
		if kept[n] {
			renumbered[n] = part.Add(node)
		}
	}
	for _, e := range g.Edges {
		if kept[e.From] && kept[e.To] {
			e.From, e.To = renumbered[e.From], renumbered[e.To]
			part.Edges = append(part.Edges, e)
		}
	}
	return part
}
