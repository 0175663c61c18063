package calibration

// An autoscaler changes a system while it is measured, so a column may give the
// replicas, cores or threads of each interval. The laws and the trials use them. The
// fitted model keeps its own, since those are the user's plan and not a measurement.

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/measurements"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/internal/units"
	"lqn.dev/operator/solver/fault"
)

// anyReplicas is the name of a column that does not say whose replicas it counts.
const anyReplicas = "replicas"

// size is a count of replicas, cores, servers or threads.
type size struct {
	measurements.Quantity
	declared float64
	set      func(m resource.Model, count int32)
	// leader is the size that this one keeps in proportion to if it has no column, or none.
	leader int
	// caveat is said if it has a column and unless, the size that users may take it for, has no count.
	caveat string
	unless int
}

// pool is the servers of a processor or a station, or the threads of a task.
type pool struct {
	// servers is their declared number in all, or zero if they are unlimited.
	servers float64
	// sizes multiply to their number. The first is of replicas.
	sizes []int
	// hasSpeeds marks a station that can do more work than its servers for a time.
	hasSpeeds bool
}

// replicaNames are the names that people and Kubernetes have for the replicas of something, with a prefix.
func replicaNames(prefix string) []string {
	names := []string{
		"replicas", "replica", "pods", "instances", "nodes", "hosts", "copies", "replicaCount", "podCount", "instanceCount", "nodeCount",
		"numReplicas", "numPods", "numInstances", "readyReplicas", "availableReplicas", "currentReplicas", "readyPods", "runningPods",
	}
	for i := range names {
		names[i] = prefix + names[i]
	}
	return names
}

func (s *system) addSize(z size) int {
	z.leader = none
	s.sizes = append(s.sizes, z)
	return len(s.sizes) - 1
}

// addReplicas adds the replicas of a named item in a list of the spec.
func (s *system) addReplicas(list, name string, declared *int32, set func(resource.Model, *int32)) int {
	path := list + "." + name + "."
	return s.addSize(size{
		Quantity: measurements.Quantity{Name: path + "replicas", Aliases: append(replicaNames(path), replicaNames(name+".")...)},
		declared: float64(resource.Or(declared, 1)), set: func(m resource.Model, count int32) { set(m, &count) },
	})
}

// addServers adds the cores, servers or threads of each replica, which must not be unlimited.
func (s *system) addServers(path string, declared v1alpha1.Count, set func(resource.Model, v1alpha1.Count)) int {
	return s.addSize(size{
		Quantity: measurements.Quantity{Name: path, Unit: measurements.Cores},
		declared: capacity(declared, nil), set: func(m resource.Model, count int32) { set(m, v1alpha1.Count(strconv.Itoa(int(count)))) },
	})
}

func (s *system) sizeQuantities() []measurements.Quantity {
	var quantities []measurements.Quantity
	for z := range s.sizes {
		quantities = append(quantities, s.sizes[z].Quantity)
	}
	return append(quantities, measurements.Quantity{Name: anyReplicas, Aliases: replicaNames("")})
}

// readSizes finds each size's counts. The header is the line of the columns' names.
func (s *Study) readSizes(header int) {
	if column := s.byPath[anyReplicas]; column != nil {
		s.placeReplicas(column, fault.Place{Line: header})
	}
	s.counts = make([][]float64, len(s.sizes))
	for z, size := range s.sizes {
		if s.counts[z] = s.byPath[size.Name]; s.counts[z] != nil {
			s.nameGaps(size.Name, s.counts[z])
			s.drop(size.Quantity, s.counts[z], func(count float64) bool { return count <= 0 }, "leaves nothing to serve the row's requests")
		}
	}
	for followed := true; followed; {
		followed = false
		for z, size := range s.sizes {
			if s.counts[z] != nil || size.leader == none || s.counts[size.leader] == nil {
				continue
			}
			for _, count := range s.counts[size.leader] {
				s.counts[z], followed = append(s.counts[z], count*size.declared/s.sizes[size.leader].declared), true
			}
		}
	}
}

// placeReplicas gives a column of anybody's replicas to the only host that is measured, or that there is.
func (s *Study) placeReplicas(column []float64, at fault.Place) {
	var all, measured []int
	for i, figure := range s.figures {
		if figure.role == busy && len(figure.pool.sizes) > 0 {
			if all = append(all, figure.pool.sizes[0]); s.columns[i] != nil {
				measured = append(measured, figure.pool.sizes[0])
			}
		}
	}
	if len(measured) == 0 {
		measured = all
	}
	switch measured = slices.Compact(measured); {
	case len(measured) == 0:
		s.Warnings.Addf(at, "the column of replicas does not say whose they are, and is left out; name it with its task's path, such as tasks.web.replicas")
	case len(measured) > 1 || s.byPath[s.sizes[measured[0]].Name] != nil:
		s.Warnings.Addf(at, "the column of replicas does not say whose they are, and is left out; name it with a path, such as %s", s.sizes[measured[0]].Name)
	default:
		name := s.sizes[measured[0]].Name
		s.byPath[name] = column
		s.Warnings.Addf(at, "the column of replicas does not say whose they are, and is taken for %s", name)
	}
}

// isCounted says whether the measurements give a pool's size.
func (s *Study) isCounted(p *pool) bool {
	return p != nil && slices.ContainsFunc(p.sizes, func(z int) bool { return s.counts[z] != nil })
}

// product multiplies a factor over the counted sizes of a pool, if there is one.
func (s *Study) product(p *pool, factor func(z int) float64) float64 {
	product := 1.0
	if p != nil {
		for _, z := range p.sizes {
			if s.counts[z] != nil {
				product *= factor(z)
			}
		}
	}
	return product
}

// scale is a pool's size in an interval over its declared size, or NaN.
func (s *Study) scale(p *pool, interval int) float64 {
	return s.product(p, func(z int) float64 { return s.counts[z][interval] / s.sizes[z].declared })
}

// rounding is a pool's size in an interval's trial over its measured size, which may be a mean and not whole.
func (s *Study) rounding(p *pool, interval int) float64 {
	return s.product(p, func(z int) float64 { return s.wholeCount(z, interval) / s.counts[z][interval] })
}

// wholeCount rounds a count, and keeps a follower in proportion.
func (s *Study) wholeCount(z, interval int) float64 {
	size := &s.sizes[z]
	for s.byPath[size.Name] == nil {
		size = &s.sizes[size.leader]
	}
	const most = 1e9 // which an int32 holds
	return min(max(1, math.Round(s.byPath[size.Name][interval]))*s.sizes[z].declared/size.declared, most)
}

// resize gives a model the sizes of an interval.
func (s *Study) resize(m resource.Model, interval int) {
	for z, counts := range s.counts {
		if counts != nil {
			s.sizes[z].set(m, int32(s.wholeCount(z, interval)))
		}
	}
}

// ofValidSize leaves out the intervals whose sizes the model cannot have, such as replicas that a fan-out does not divide.
func (s *Study) ofValidSize(intervals []int) []int {
	if !slices.ContainsFunc(s.counts, func(counts []float64) bool { return counts != nil }) {
		return intervals
	}
	return slices.DeleteFunc(intervals, func(i int) bool {
		m := s.plain.Clone()
		s.resize(m, i)
		return m.Validate() != nil
	})
}

func (s *Study) sizeNotes() []string {
	var notes []string
	for z, size := range s.sizes {
		counts := slices.DeleteFunc(slices.Clone(s.counts[z]), isGap)
		if len(counts) == 0 || !slices.ContainsFunc(counts, func(count float64) bool { return count != size.declared }) {
			continue
		}
		if s.byPath[size.Name] == nil {
			notes = append(notes, fmt.Sprintf("%s is taken to keep in proportion to %s.", size.Name, s.sizes[size.leader].Name))
			continue
		}
		span := units.Number(slices.Min(counts))
		if most := units.Number(slices.Max(counts)); most != span {
			span += " to " + most
		}
		if size.Unit == measurements.Cores {
			span += " for each replica"
		}
		note := fmt.Sprintf("Each interval is taken with its own %s, %s; the model keeps its %s.", size.Name, span, units.Number(size.declared))
		if slices.ContainsFunc(counts, func(count float64) bool { return count != math.Round(count) }) {
			note += " Response times are predicted with the nearest whole number."
		}
		if size.caveat != "" && s.counts[size.unless] == nil {
			note += " " + size.caveat
		}
		notes = append(notes, note)
	}
	return notes
}
