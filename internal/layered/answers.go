package layered

import (
	"slices"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/internal/units"
	"lqn.dev/operator/solver/diagnosis"
	"lqn.dev/operator/solver/model"
)

var _ resource.Blamer = (*Model)(nil)

func (m *Model) bottleneck() *v1alpha1.Bottleneck {
	finding := diagnosis.Bottleneck(m.network, m.result)
	if finding == nil {
		return nil
	}
	kind := v1alpha1.KindTask
	if finding.Kind == diagnosis.Cores {
		kind = v1alpha1.KindProcessor
	}
	return &v1alpha1.Bottleneck{Kind: kind, Name: finding.Name, Utilization: units.Round(finding.Utilization), HoldsUp: finding.HoldsUp}
}

// AsBottleneck implements resource.Blamer.
func (m *Model) AsBottleneck(target resource.Target) *v1alpha1.Bottleneck {
	b := &v1alpha1.Bottleneck{Kind: v1alpha1.KindTask, Name: target.Name, Utilization: min(1, m.utilization(target))}
	cause := diagnosis.Resource{Kind: diagnosis.Threads, Name: target.Name}
	if target.Part == resource.Processor {
		b.Kind, cause.Kind = v1alpha1.KindProcessor, diagnosis.Cores
		b.Utilization = units.Round(diagnosis.CoresOf(m.network, m.result, m.processorNumber(target.Name)).Utilization)
	}
	b.HoldsUp = diagnosis.HeldUpBy(m.network, m.result, cause)
	return b
}

// processorNumber is a processor's index in the network, or -1.
func (m *Model) processorNumber(name string) int {
	return slices.IndexFunc(m.network.Processors, func(processor model.Processor) bool { return processor.Name == name })
}

// Variant implements resource.Explainer.
func (m *Model) Variant() resource.Explainer { return New(m.expandedSpec()) }

// expandedSpec copies the spec with any source spelled out, without reading that again.
func (m *Model) expandedSpec() v1alpha1.LayeredModelSpec {
	spec := *m.object.Spec.DeepCopy()
	if spec.Source != nil {
		spec.Processors, spec.Tasks = describe(m.network)
		spec.Source = nil
	}
	return spec
}

// Limits implements resource.Explainer.
func (m *Model) Limits() []resource.Limit { return m.limits }

// Bounds implements resource.Explainer.
func (m *Model) Bounds() []diagnosis.Bound { return diagnosis.Bounds(m.network) }

// Breakdown implements resource.Explainer.
func (m *Model) Breakdown(minShare float64) []diagnosis.Part {
	return diagnosis.Breakdown(m.network, m.result, minShare)
}

// Occupancy implements resource.Explainer.
func (m *Model) Occupancy() resource.Occupancy {
	status := &m.object.Status
	occupancy := resource.Occupancy{Unbounded: resource.Overloaded(m), CappedGroups: map[string]string{}}
	consider := func(kind v1alpha1.ResourceKind, name string, utilization *float64) {
		if busy := resource.Or(utilization, 0); busy > occupancy.Utilization {
			occupancy.Utilization, occupancy.Fullest = busy, v1alpha1.Bottleneck{Kind: kind, Name: name, Utilization: busy}
		}
	}
	for p, processor := range status.Processors {
		if cores := diagnosis.CoresOf(m.network, m.result, p); cores.Group != "" {
			occupancy.CappedGroups[processor.Name], processor.Utilization = cores.Group, units.RoundOptional(cores.Utilization)
		}
		consider(v1alpha1.KindProcessor, processor.Name, processor.Utilization)
	}
	for t, figures := range status.Tasks {
		task := &m.network.Tasks[t]
		if task.Kind != model.Client && !task.StartsEmpty {
			consider(v1alpha1.KindTask, figures.Name, figures.Utilization)
		}
		occupancy.Throttled = occupancy.Throttled || task.Kind == model.Client || task.QueueLimit > 0
	}
	occupancy.OverCapacity = occupancy.Full() && diagnosis.OverCapacity(m.network)
	return occupancy
}
