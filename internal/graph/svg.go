package graph

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"lqn.dev/operator/internal/svg"
)

const (
	margin, padding     = 16.0, 10.0
	nameSize, meterSize = 13.0, 11.5
	lineHeight          = 16.0
	bold                = 1.12 // how much wider bold text is
	longestText         = 30
	legendWidth         = 300.0
	// mostLabels is the number of edges beyond which their rates show only under the pointer.
	mostLabels = 16
)

type picture struct {
	svg.Canvas
	Graph
	*layout
	// labels are the boxes of the edges' labels so far.
	labels []spot
}

// SVG lays the graph out and draws it.
func (g Graph) SVG() string {
	g = g.withLoopsInBoxes()
	boxes := make([]spot, len(g.Nodes))
	for n, node := range g.Nodes {
		boxes[n] = node.box()
	}
	layerGap := min(90, 54+float64(len(g.Edges))/3)
	p := picture{Graph: g, layout: newLayout(boxes, g.Edges, layerGap)}
	width := max(p.width, legendWidth)
	p.Addf(`<g transform="translate(%v %v)">`, margin+(width-p.width)/2, margin)
	paths := p.paths()
	for i, e := range g.Edges {
		p.edge(e, paths[i], p.reversed[i])
	}
	for i, e := range g.Edges {
		if len(g.Edges) <= mostLabels {
			p.edgeLabel(e, paths[i])
		}
	}
	for n, node := range g.Nodes {
		p.node(node, p.spots[n])
	}
	p.Addf(`</g>`)
	bottom := p.legend(margin+(width-legendWidth)/2, p.height+margin+30)
	return p.Document(width+2*margin, bottom+margin/2, g.Heading()+" in "+g.Name)
}

// withLoopsInBoxes turns each edge from a node to itself, which layers have no room for, into a line of its box.
func (g Graph) withLoopsInBoxes() Graph {
	edges := g.Edges
	g.Nodes, g.Edges = slices.Clone(g.Nodes), nil
	for _, e := range edges {
		if node := &g.Nodes[e.From]; e.From == e.To {
			node.Meters = append(slices.Clip(node.Meters), Meter{Label: strings.TrimSpace("to itself: " + e.label())})
		} else {
			g.Edges = append(g.Edges, e)
		}
	}
	return g
}

func (n Node) box() spot {
	width := max(70, bold*svg.Width(svg.Shorten(n.Name, longestText), nameSize))
	for _, meter := range n.Meters {
		size := meterSize
		if meter.Limiting {
			size *= bold
		}
		width = max(width, svg.Width(svg.Shorten(meter.Label, longestText)+"  "+meter.percent(), size))
	}
	height := 2*padding + lineHeight*float64(1+len(n.Meters)) - 2
	if n.role() != "" {
		height += 4
	}
	return spot{width: math.Ceil(width + 2*padding), height: height}
}

func (p *picture) node(n Node, at spot) {
	left, radius := at.x-at.width/2, [...]float64{Service: 3, Workload: 16, Device: 3}[n.Shape]
	colour, thickness := n.border()
	p.Addf(`<g><title>%v</title>`, strings.Join(n.lines(), ", "))
	if n.Shape == Device { // a second outline, as of a stack
		p.Addf(`<rect x="%v" y="%v" width="%v" height="%v" rx="3" fill="#fff" stroke="%v"/>`, left+4, at.y+4, at.width, at.height, colour)
	}
	p.Addf(`<rect x="%v" y="%v" width="%v" height="%v" rx="%v" fill="%v" stroke="%v" stroke-width="%v"/>`,
		left, at.y, at.width, at.height, radius, n.fill(), colour, thickness)
	y := at.y + (at.height-n.box().height)/2 + padding + 11
	p.Addf(`<text x="%v" y="%v" text-anchor="middle" font-size="%v" font-weight="600" fill="%v">%v</text>`,
		at.x, y, nameSize, svg.Ink, svg.Shorten(n.Name, longestText))
	for _, meter := range n.Meters {
		y += lineHeight
		p.meter(meter, at, y)
	}
	if role := n.role(); role != "" {
		width := svg.Width(role, 10) + 12
		p.Addf(`<rect x="%v" y="%v" width="%v" height="15" rx="7.5" fill="%v"/>`, at.x-width/2, at.y+at.height-8, width, colour)
		p.Text(at.x, at.y+at.height+3, svg.Middle, 10, "#fff", role)
	}
	p.Addf(`</g>`)
}

func (p *picture) meter(m Meter, at spot, y float64) {
	label := svg.Shorten(m.Label, longestText)
	if m.Utilization == nil {
		p.Text(at.x, y, svg.Middle, meterSize, svg.Ink, label)
		return
	}
	if m.Limiting {
		p.Addf(`<g font-weight="700">`)
		defer p.Addf(`</g>`)
	}
	p.Text(at.x-at.width/2+padding, y, svg.Start, meterSize, svg.Ink, label)
	p.Text(at.x+at.width/2-padding, y, svg.End, meterSize, svg.Ink, m.percent())
}

type point struct{ x, y float64 }

// paths gives each edge's points from the top: a curve joins the first two, a
// straight line the next, and so on. Edges fan out along the sides of a box.
func (p *picture) paths() [][]point {
	paths := make([][]point, len(p.routes))
	port := func(n int, neighbours []int, other int) float64 {
		rank := 0
		for _, neighbour := range neighbours {
			if p.spots[neighbour].x < p.spots[other].x {
				rank++
			}
		}
		return p.spots[n].x + 0.7*p.spots[n].width*((float64(rank)+0.5)/float64(len(neighbours))-0.5)
	}
	twins := map[[2]int]float64{} // edges of different kinds between the same two boxes
	for i, route := range p.routes {
		for j, n := range route[1:] {
			upper, lower := p.spots[route[j]], p.spots[n]
			shift := 0.0
			if pair := [2]int{route[0], n}; len(route) == 2 {
				shift, twins[pair] = twins[pair], twins[pair]+12
			}
			paths[i] = append(paths[i],
				point{port(route[j], upper.below, n) + shift, upper.y + upper.height}, point{port(n, lower.above, route[j]) + shift, lower.y})
		}
	}
	return paths
}

func (p *picture) edge(e Edge, points []point, reversed bool) {
	const arrow = 7.0
	points, direction := slices.Clone(points), 1.0
	if reversed {
		slices.Reverse(points)
		direction = -1
	}
	tip := points[len(points)-1]
	if e.Link != RunsOn {
		points[len(points)-1].y -= direction * arrow
	}
	path, command := "", "M"
	for pair := range slices.Chunk(points, 2) {
		from, to := pair[0], pair[1]
		x0, x1, middle := svg.Length(from.x), svg.Length(to.x), svg.Length((from.y+to.y)/2)
		path, command = path+fmt.Sprintf("%s%s %sC%s %s %s %s %s %s", command, x0, svg.Length(from.y), x0, middle, x1, middle, x1, svg.Length(to.y)), "L"
	}
	colour, thickness, from, to := "#8c959f", 1.2, p.Nodes[e.From], p.Nodes[e.To]
	if to.Bottleneck || to.HeldUp && (from.HeldUp || from.Shape == Workload) {
		colour, thickness = svg.Alarm, 1.8
	} else if len(p.Edges) > manyEdges {
		colour, thickness = "#b6bec7", 0.8
	}
	dashes := [...]string{Call: "none", Message: "6 4", Forward: "none", RunsOn: "2 3"}[e.Link]
	p.Addf(`<g stroke="%v" stroke-width="%v"><title>%v</title><path d="%v" fill="none" stroke-dasharray="%v"/>`,
		colour, thickness, strings.TrimSpace(from.Name+" → "+to.Name+" "+e.label()), path, dashes)
	if e.Link != RunsOn {
		fill := colour
		if e.Link == Forward {
			fill = "#fff"
		}
		p.Addf(`<path d="M%v %vl-3.2 %vh6.4z" fill="%v"/>`, tip.x, tip.y-direction, -direction*(arrow-1), fill)
	}
	p.Addf(`</g>`)
}

// edgeLabel writes an edge's rate at the first place along its first curve that is free of other labels.
func (p *picture) edgeLabel(e Edge, points []point) {
	const size = 10.5
	text, from, to := e.label(), points[0], points[1]
	for _, t := range [...]float64{0.5, 0.72, 0.28} {
		at := spot{
			x: from.x + (to.x-from.x)*t*t*(3-2*t), y: from.y + (to.y-from.y)*t*(1.5-1.5*t+t*t),
			width: svg.Width(text, size), height: size + 2,
		}
		overlaps := func(other spot) bool {
			return math.Abs(at.x-other.x) < (at.width+other.width)/2 && math.Abs(at.y-other.y) < at.height
		}
		if text != "" && !slices.ContainsFunc(p.labels, overlaps) {
			p.labels = append(p.labels, at)
			p.Addf(`<rect x="%v" y="%v" width="%v" height="%v" fill="#fff"/>`, at.x-at.width/2, at.y-at.height/2, at.width, at.height)
			p.Text(at.x, at.y+3.5, svg.Middle, size, svg.Muted, text)
			return
		}
	}
}

// legend explains the shading, and returns the y of its bottom.
func (p *picture) legend(left, y float64) float64 {
	const swatch, steps = 44.0, 5
	p.Text(left+legendWidth-steps*swatch-8, y+12, svg.End, 11, svg.Muted, "utilization")
	for i := range steps {
		x, utilization := left+legendWidth-float64(steps-i)*swatch, float64(i)/(steps-1)
		p.Addf(`<rect x="%v" y="%v" width="%v" height="16" fill="%v"/>`, x, y, swatch, Shade(utilization))
		p.Text(x+swatch/2, y+12, svg.Middle, 11, svg.Ink, Meter{Utilization: &utilization}.percent())
	}
	if p.Omitted == 0 {
		return y + 16
	}
	p.Text(left+legendWidth/2, y+34, svg.Middle, 11, svg.Muted, fmt.Sprintf("%d more are left out", p.Omitted))
	return y + 38
}
