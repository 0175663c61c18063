package cli

import (
	"cmp"
	"slices"
	"strings"

	"lqn.dev/operator/internal/manifest"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/internal/suggest"
	"lqn.dev/operator/internal/sweep"
	"lqn.dev/operator/solver/fault"
)

// maxModelHints bounds the sweeps that get a hint for a missing model, since each takes a pass over all the models.
const maxModelHints = 100

// planner checks sweeps against their models, which are among the same files. It validates each model once.
type planner struct {
	models []*manifest.Document
	// named has the places in models of those with each name.
	named    map[string][]int
	subjects map[*manifest.Document]*sweep.Subject
	hints    int
}

func newPlanner(set *manifest.Set) *planner {
	p := &planner{models: modelsOf(set), named: map[string][]int{}, subjects: map[*manifest.Document]*sweep.Subject{}}
	for i, d := range p.models {
		name := d.Resource.Object().GetName()
		p.named[name] = append(p.named[name], i)
	}
	return p
}

func (p *planner) plan(d *manifest.Document) (*sweep.Plan, error) {
	s, model := sweepOf(d), d.Subject
	if model == nil {
		model = p.modelOf(s)
	}
	if model == nil {
		return nil, d.Locate(p.missing(s))
	}
	if p.subjects[model] == nil {
		p.subjects[model] = sweep.NewSubject(model.Model())
	}
	plan, err := p.subjects[model].Plan(s)
	return plan, d.Locate(err)
}

// modelOf takes the last of several with one name, as kubectl apply does.
func (p *planner) modelOf(s *sweep.Sweep) *manifest.Document {
	for _, i := range slices.Backward(p.named[s.ModelRef().Name]) {
		if canServe(p.models[i], s) {
			return p.models[i]
		}
	}
	return nil
}

func canServe(model *manifest.Document, s *sweep.Sweep) bool {
	return manifest.SameNamespace(model.Resource.Object().GetNamespace(), s.Object().GetNamespace()) &&
		strings.EqualFold(resource.KindOf(model.Resource), s.ModelRef().Kind)
}

func (p *planner) missing(s *sweep.Sweep) (faults fault.List) {
	var names []string
	if p.hints++; p.hints <= maxModelHints {
		for _, model := range slices.Backward(p.models) {
			if canServe(model, s) {
				names = append(names, model.Resource.Object().GetName())
			}
		}
	}
	ref := s.ModelRef()
	faults.Addf(fault.Place{Path: "spec.modelRef"}, "the files hold no valid %s %q%s", ref.Kind, ref.Name,
		cmp.Or(suggest.Hint(ref.Name, names), "; name its file too"))
	return faults
}
