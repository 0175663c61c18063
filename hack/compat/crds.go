package main

// A CRD keeps its promise if it accepts every object that the released one did,
// keeps all of it, and gives it the same meaning.

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"

	apiextensions "k8s.io/apiextensions-apiserver/pkg/apis/apiextensions/v1"
	"k8s.io/apimachinery/pkg/runtime"
	"sigs.k8s.io/yaml"

	"lqn.dev/operator/hack/internal/release"
)

type (
	crd    = apiextensions.CustomResourceDefinition
	schema = apiextensions.JSONSchemaProps
)

// reviewedFile lists the new patterns and rules that refuse no released object.
const reviewedFile = "hack/compat/testdata/reviewed.txt"

func currentCRDs() ([]crd, error) {
	files, err := filepath.Glob(inCheckout("config/crd/bases/*.yaml"))
	all := make([]crd, len(files))
	for i, file := range files {
		text, err := os.ReadFile(file)
		if err == nil {
			err = yaml.Unmarshal(text, &all[i])
		}
		if err != nil {
			return nil, fmt.Errorf("reading %s: %w", file, err)
		}
	}
	return all, err
}

func crdBreaks(r release.Record) ([]string, error) {
	released, err := r.Objects(release.CRDFile)
	if err != nil {
		return nil, err
	}
	current, err := currentCRDs()
	if err != nil {
		return nil, err
	}
	var c crdComparison
	if c.reviewed, err = release.ReadFacts(inCheckout(reviewedFile)); err != nil {
		return nil, err
	}
	for _, object := range released {
		var was crd
		if err := runtime.DefaultUnstructuredConverter.FromUnstructured(object.Object, &was); err != nil {
			return nil, err
		}
		c.compareCRD(was, current)
	}
	return c.breaks, nil
}

type crdComparison struct {
	reviewed release.Facts
	breaks   []string
}

func (c *crdComparison) reportf(path, format string, args ...any) {
	c.breaks = append(c.breaks, "crd: "+path+" "+fmt.Sprintf(format, args...))
}

// doubt reports a restriction that no program can compare with the released ones, unless it has been reviewed.
func (c *crdComparison) doubt(path, what, restriction string) {
	if line := fmt.Sprintf("crd: %s has the new %s %q", path, what, restriction); !c.reviewed[line] {
		c.breaks = append(c.breaks, line)
	}
}

func (c *crdComparison) same(path, what string, was, is any) {
	if before, after := asJSON(was), asJSON(is); before != after {
		c.reportf(path, "has the %s %s, and had %s", what, after, before)
	}
}

func (c *crdComparison) keeps(path, what string, was, is []string) {
	for _, item := range was {
		if !slices.Contains(is, item) {
			c.reportf(path, "lost the %s %s", what, item)
		}
	}
}

func asJSON(value any) string {
	text, _ := json.Marshal(value) // All of it was read from JSON.
	return string(text)
}

func (c *crdComparison) compareCRD(was crd, current []crd) {
	kind := was.Spec.Names.Kind
	i := slices.IndexFunc(current, func(is crd) bool { return is.Name == was.Name && is.Spec.Names.Kind == kind })
	if i < 0 {
		c.reportf(kind, "is gone")
		return
	}
	is := current[i].Spec
	c.same(kind, "scope", was.Spec.Scope, is.Scope)
	c.keeps(kind, "short name", was.Spec.Names.ShortNames, is.Names.ShortNames)
	c.keeps(kind, "category", was.Spec.Names.Categories, is.Names.Categories)
	for _, version := range was.Spec.Versions {
		path := version.Name + " " + kind
		i := slices.IndexFunc(is.Versions, func(v apiextensions.CustomResourceDefinitionVersion) bool { return v.Name == version.Name && v.Served })
		if i < 0 {
			c.reportf(path, "is not served")
			continue
		}
		c.same(path, "subresources", version.Subresources, is.Versions[i].Subresources)
		c.compareSchema(path, version.Schema.OpenAPIV3Schema, is.Versions[i].Schema.OpenAPIV3Schema)
	}
}

func (c *crdComparison) compareSchema(path string, was, is *schema) {
	if was == nil {
		return
	} else if is == nil {
		c.reportf(path, "is gone")
		return
	}
	c.compareMeaning(path, was, is)
	c.compareBounds(path, was, is)
	c.compareRules(path, was, is)
	for _, name := range slices.Sorted(maps.Keys(was.Properties)) {
		c.compareSchema(path+"."+name, property(was, name), property(is, name))
	}
	c.compareSchema(path+"[]", items(was), items(is))
	c.compareSchema(path+".*", values(was), values(is))
}

func (c *crdComparison) compareMeaning(path string, was, is *schema) {
	c.same(path, "type", was.Type, is.Type)
	c.same(path, "default", was.Default, is.Default)
	c.same(path, "alternatives", [...]any{was.AnyOf, was.OneOf, was.AllOf, was.Not}, [...]any{is.AnyOf, is.OneOf, is.AllOf, is.Not})
	c.same(path, "list type", was.XListType, is.XListType)
	c.same(path, "list keys", was.XListMapKeys, is.XListMapKeys)
	c.same(path, "map type", was.XMapType, is.XMapType)
	c.same(path, "int-or-string", was.XIntOrString, is.XIntOrString)
	c.same(path, "preserve-unknown-fields", was.XPreserveUnknownFields, is.XPreserveUnknownFields)
	if widened := was.Format == "int32" && is.Format == "int64"; !widened {
		c.same(path, "format", was.Format, is.Format)
	}
}

func (c *crdComparison) compareBounds(path string, was, is *schema) {
	for _, bound := range []struct {
		name      string
		tightened bool
	}{
		{"minimum", tighter(was.Minimum, is.Minimum, +1)},
		{"maximum", tighter(was.Maximum, is.Maximum, -1)},
		{"exclusiveMinimum", is.ExclusiveMinimum && !was.ExclusiveMinimum && !tighter(is.Minimum, was.Minimum, +1)},
		{"exclusiveMaximum", is.ExclusiveMaximum && !was.ExclusiveMaximum && !tighter(is.Maximum, was.Maximum, -1)},
		{"multipleOf", is.MultipleOf != nil && asJSON(is.MultipleOf) != asJSON(was.MultipleOf)},
		{"minLength", tighter(was.MinLength, is.MinLength, +1)},
		{"maxLength", tighter(was.MaxLength, is.MaxLength, -1)},
		{"minItems", tighter(was.MinItems, is.MinItems, +1)},
		{"maxItems", tighter(was.MaxItems, is.MaxItems, -1)},
		{"minProperties", tighter(was.MinProperties, is.MinProperties, +1)},
		{"maxProperties", tighter(was.MaxProperties, is.MaxProperties, -1)},
		{"nullable", was.Nullable && !is.Nullable},
		{"enum", len(was.Enum) == 0 && len(is.Enum) > 0},
	} {
		if bound.tightened {
			c.reportf(path, "has a tighter %s", bound.name)
		}
	}
}

// tighter says whether a bound is new, or has moved inwards: up for +1, and down for -1.
func tighter[T cmp.Ordered](was, is *T, inwards int) bool {
	return is != nil && (was == nil || cmp.Compare(*is, *was) == inwards)
}

func (c *crdComparison) compareRules(path string, was, is *schema) {
	if len(is.Enum) > 0 {
		c.keeps(path, "enum value", enum(was), enum(is))
	}
	for _, name := range is.Required {
		if !slices.Contains(was.Required, name) {
			c.reportf(path+"."+name, "is newly required")
		}
	}
	if is.Pattern != "" && is.Pattern != was.Pattern {
		c.doubt(path, "pattern", is.Pattern)
	}
	for _, rule := range is.XValidations {
		if !slices.ContainsFunc(was.XValidations, func(old apiextensions.ValidationRule) bool { return old.Rule == rule.Rule }) {
			c.doubt(path, "rule", rule.Rule)
		}
	}
}

func enum(s *schema) []string {
	var all []string
	for _, value := range s.Enum {
		all = append(all, string(value.Raw))
	}
	return all
}

func property(s *schema, name string) *schema {
	if found, exists := s.Properties[name]; exists {
		return &found
	}
	return nil
}

func items(s *schema) *schema {
	if s.Items == nil {
		return nil
	}
	return s.Items.Schema
}

func values(s *schema) *schema {
	if s.AdditionalProperties == nil {
		return nil
	}
	return s.AdditionalProperties.Schema
}
