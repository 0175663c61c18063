package deadlock

// The cheapest cut of a network equals its largest flow, which is found as in
// Dinitz, "Algorithm for Solution of a Problem of Maximum Flow in a Network with Power Estimation".
// Gonum's version searches the whole network, in maps, for each path; a model can have thousands.

// endless is a count with no bound. It is far above any size that a model can give, and far below overflow.
const endless = 1 << 50

// The first two vertices of a network.
const (
	source = iota
	sink
)

type network struct {
	// out lists the arcs that leave each vertex. Arc i^1 is the reverse of arc i.
	out  [][]int
	arcs []arc
	// followed counts the arcs that the searches have gone over.
	followed int
}

type arc struct {
	to   int
	room int64
}

func (n *network) vertex() int {
	n.out = append(n.out, nil)
	return len(n.out) - 1
}

func (n *network) connect(from, to int, room int64) {
	n.out[from], n.out[to] = append(n.out[from], len(n.arcs)), append(n.out[to], len(n.arcs)+1)
	n.arcs = append(n.arcs, arc{to, room}, arc{from, 0})
}

// cheapestCut returns the least total room of arcs that part the source from the sink, up to endless.
func (n *network) cheapestCut() (total int64) {
	for {
		distance, tried := n.distances(), make([]int, len(n.out))
		if n.followed += len(n.arcs); distance[sink] == 0 {
			return total
		}
		for {
			pushed := n.push(source, endless, distance, tried)
			if total += pushed; total >= endless {
				return endless
			} else if pushed == 0 {
				break
			}
		}
	}
}

// distances counts the vertices on the shortest way with room from the source to each, or is zero if there is none.
func (n *network) distances() []int {
	distance := make([]int, len(n.out))
	distance[source] = 1
	for queue := []int{source}; len(queue) > 0; queue = queue[1:] {
		for _, i := range n.out[queue[0]] {
			if a := n.arcs[i]; a.room > 0 && distance[a.to] == 0 {
				distance[a.to], queue = distance[queue[0]]+1, append(queue, a.to)
			}
		}
	}
	return distance
}

// push sends up to most along one shortest way from a vertex to the sink, and returns how much.
func (n *network) push(from int, most int64, distance, tried []int) int64 {
	if from == sink {
		return most
	}
	for ; tried[from] < len(n.out[from]); tried[from]++ {
		i := n.out[from][tried[from]]
		if a := n.arcs[i]; a.room > 0 && distance[a.to] == distance[from]+1 {
			if pushed := n.push(a.to, min(most, a.room), distance, tried); pushed > 0 {
				n.arcs[i].room -= pushed
				n.arcs[i^1].room += pushed
				return pushed
			}
		}
	}
	return 0
}
