package flat

import "slices"

// slows reports whether a station is slower with a long queue than with some shorter one.
func (s *Station) slows() bool { return s.peak() > s.capacity() }

// slows reports whether any station does.
func (n *network) slows() bool {
	return slices.ContainsFunc(n.stations, func(s Station) bool { return s.slows() })
}
