package graph

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func named(name string) Graph {
	return Graph{Name: name, Nodes: []Node{{Name: name, Meters: []Meter{{Label: name}}}, {Name: "db"}}, Edges: []Edge{{From: 0, To: 1}}}
}

func TestNamesStayText(t *testing.T) {
	for _, c := range []struct{ name, mermaid, dot string }{
		{"<script>", "#60;script#62;", "<script>"},
		{`a"b|c`, "a#34;b#124;c", `a\"b|c`},
		{`&lt;\N`, "#38;lt#59;#92;N", `&amp;lt;\\N`},
		{"`*_x_*`%%", "#96;#42;#95;x#95;#42;#96;#37;#37;", "`*_x_*`%%"},
		{"$$", "#36;#8288;#36;#8288;", "$$"},
		{"a\nb", "a#92;nb", `a\\nb`},
		{"db_read-1.é", "db_read-1.é", "db_read-1.é"},
	} {
		g := named(c.name)
		if want := fmt.Sprintf(`n0["%s<br>%[1]s"]`, c.mermaid); !strings.Contains(g.Mermaid(), want) {
			t.Errorf("no %s in\n%s", want, g.Mermaid())
		}
		if want := fmt.Sprintf(`label="%s\n%[1]s"`, c.dot); !strings.Contains(g.DOT(), want) {
			t.Errorf("no %s in\n%s", want, g.DOT())
		}
		if want := strings.ReplaceAll(c.name, "\n", `\n`); !slices.Contains(texts(t, g.SVG()), want) {
			t.Errorf("the SVG has no text %q", want)
		}
	}
}

func texts(t *testing.T, document string) []string {
	t.Helper()
	var found []string
	for decoder := xml.NewDecoder(strings.NewReader(document)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return found
		} else if err != nil {
			t.Fatal(err)
		}
		if text, ok := token.(xml.CharData); ok {
			found = append(found, string(text))
		}
	}
}

// random calls mostly downwards, and now and then back up or to itself.
func random(seed uint64) Graph {
	r := rand.New(rand.NewPCG(seed, 0))
	var g Graph
	for n := range 2 + r.IntN(60) {
		g.Add(Node{Name: strings.Repeat("x", 1+r.IntN(40)), Meters: []Meter{{Label: "1 core", Utilization: new(r.Float64())}}})
		for range min(n, 1+r.IntN(2)) {
			g.Edges = append(g.Edges, Edge{From: r.IntN(n), To: n, PerSecond: r.Float64()})
		}
		if r.IntN(20) == 0 {
			g.Edges = append(g.Edges, Edge{From: n, To: r.IntN(n + 1), Link: Message})
		}
	}
	return g
}

func TestLayoutKeepsBoxesApartAndCallersAbove(t *testing.T) {
	for seed := range uint64(100) {
		g := random(seed)
		var boxes []spot
		for _, node := range g.Nodes {
			boxes = append(boxes, node.box())
		}
		l := newLayout(boxes, g.Edges, 50)
		for _, layer := range l.layers {
			free := -1e-6
			for _, n := range layer {
				s := l.spots[n]
				if s.x-s.width/2 < free || s.x+s.width/2 > l.width+1e-6 {
					t.Fatalf("seed %d: spot %d overlaps another or the edge", seed, n)
				}
				free = s.x + s.width/2
			}
		}
		for i, e := range g.Edges {
			if e.From != e.To && (l.spots[e.From].y < l.spots[e.To].y) == l.reversed[i] {
				t.Fatalf("seed %d: edge %+v runs the wrong way", seed, e)
			}
		}
		if picture := g.SVG(); strings.Contains(picture, "NaN") || len(texts(t, picture)) < len(g.Nodes) {
			t.Fatalf("seed %d: the picture is broken", seed)
		}
	}
}

func TestTopKeepsThePathToTheBottleneck(t *testing.T) {
	g := Graph{Nodes: []Node{
		{Name: "users", Shape: Workload}, {Name: "light"}, {Name: "heavy"}, {Name: "db", Bottleneck: true}, {Name: "idle"},
	}}
	g.Edges = []Edge{{0, 1, Call, 1}, {0, 2, Call, 9}, {1, 3, Call, 1}, {2, 3, Call, 9}, {3, 4, Call, 1}}
	top := g.Top(3)
	var names []string
	for _, node := range top.Nodes {
		names = append(names, node.Name)
	}
	if !slices.Equal(names, []string{"users", "heavy", "db"}) || !slices.Equal(top.Edges, []Edge{{0, 1, Call, 9}, {1, 2, Call, 9}}) || top.Omitted != 2 {
		t.Errorf("got %+v", top)
	}
}

func TestAnEdgeToItself(t *testing.T) {
	g := Graph{
		Nodes: []Node{{Name: "web"}, {Name: "pool", Bottleneck: true}, {Name: "idle", HeldUp: true}},
		Edges: []Edge{{From: 0, To: 1, PerSecond: 2}, {From: 1, To: 1, PerSecond: 6}},
	}
	if got := texts(t, g.SVG()); !slices.Contains(got, "to itself: 6/s") || len(g.Nodes[1].Meters) > 0 {
		t.Errorf("the SVG has %q, and the node is left with %v", got, g.Nodes[1].Meters)
	}
	if top := g.Top(2); top.Nodes[0].Name != "web" {
		t.Errorf("the way to the bottleneck is left out of %+v", top)
	}
}
