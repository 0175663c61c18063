package resource

// Requests that a full queue turns away are in no response time, and those behind
// an asynchronous call are in no workload's throughput either. So they have a
// limit of their own: what a minThroughput objective allows, or else MaxDroppedShare.

import (
	"slices"

	"lqn.dev/operator/internal/units"
)

// MaxDroppedShare is the loss past which a response time no longer speaks for a
// stream. Dropping requests is the easiest way to answer the rest quickly.
const MaxDroppedShare = 0.01

// Loss is the share of an entry's requests that a full queue turns away.
type Loss struct {
	Task, Entry string
	// Low and High are a simulation's 95% interval. For other methods they equal Share.
	Low, Share, High float64
	// Starves lists the targets of limits that get fewer requests for it: the entry, its stream, and those that it leads to.
	Starves []Target
}

// share is the range of the loss. The interval of a count is lopsided, so its lower end widens by a ratio.
func (l Loss) share(t trust) Range {
	if !t.simulated {
		return t.around(ResponseTime, l.Share, 0)
	}
	share := Range{Value: l.Share, Most: min(1, l.Share+clearHalfWidths*(l.High-l.Share))}
	if l.Share > 0 {
		share.Least = l.Low * l.Low / l.Share
	}
	if !t.converged {
		share.Most = 1
	}
	return share
}

// floors are the limits that say how much may be lost.
func (l Loss) floors(limits []Limit) []Limit {
	return slices.DeleteFunc(slices.Clone(limits), func(limit Limit) bool {
		return limit.Metric != Throughput || !slices.Contains(l.Starves, limit.Target)
	})
}

func (l Loss) bounded(limits []Limit) bool { return len(l.floors(limits)) > 0 }

// excessive reports whether the loss is more than any objective allows for.
func (l Loss) excessive(limits []Limit) bool {
	return units.Round(l.Share) > MaxDroppedShare && !l.bounded(limits)
}

// DropsTooMany reports whether a solved model loses over MaxDroppedShare of some entry's requests, with no objective that allows for it.
func DropsTooMany(m Explainer) bool {
	return slices.ContainsFunc(m.Figures().Losses, func(l Loss) bool { return l.excessive(m.Limits()) })
}

// allowance is the share of an entry's requests that may be lost at any load.
type allowance struct {
	share float64
	// objective names the limit that sets it, if one does.
	objective string
}

// allowances has that of each entry that can lose requests. A floor on throughput allows what lies between it and the throughput with no loss.
func allowances(m Explainer) map[string]allowance {
	figures, all := m.Figures(), map[string]allowance{}
	for _, loss := range figures.Losses {
		allowed := allowance{share: MaxDroppedShare}
		for i, floor := range loss.floors(m.Limits()) {
			share := 0.0
			if served := figures.Requests(floor.Target).PerSecond; served > 0 {
				share = max(0, 1-floor.Value*(1-loss.Share)/served)
			}
			if i == 0 || share < allowed.share {
				allowed = allowance{share, floor.Name()}
			}
		}
		all[loss.Entry] = allowed
	}
	return all
}

// worstLoss is the range of the largest share that any entry loses.
func worstLoss(m Explainer) Range {
	var worst Range
	for _, loss := range m.Figures().Losses {
		if share := loss.share(trustIn(m)); share.Value >= worst.Value {
			worst = share
		}
	}
	return worst
}

// rarestLoss is the smallest share that a status shows in a throughput, which has six digits.
const rarestLoss = 1e-6

// lossDigits is how many digits of a lost share a message gives.
const lossDigits = 2

// lostPercent writes a share that may be far under 1%.
func lostPercent(share float64) string {
	if share < rarestLoss {
		return "0%"
	}
	return units.Number(units.Significant(100*share, lossDigits)) + "%"
}
