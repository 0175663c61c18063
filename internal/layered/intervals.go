package layered

import (
	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/units"
)

// setEntryIntervals gives simulated entries their intervals. One that the run never reached has no times, rather than times of zero.
func (m *Model) setEntryIntervals() {
	for i := range m.result.Entries {
		figures, entry := &m.result.Entries[i], &m.object.Status.Entries[i]
		entry.ThroughputHalfWidth = units.Round(figures.ThroughputHalfWidth)
		if figures.Loss.Offered == 0 && figures.ResponseHalfWidth == 1 {
			entry.WaitSeconds, entry.ResponseTimes = nil, v1alpha1.ResponseTimes{}
		} else if !figures.Saturated {
			entry.WaitHalfWidth, entry.ResponseTimeHalfWidth = units.Round(figures.WaitHalfWidth), units.Round(figures.ResponseHalfWidth)
		}
	}
}
