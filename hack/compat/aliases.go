package main

import (
	"go/types"
	"regexp"
	"strings"
)

// aliases give the type that each exported alias stands for. Both are named with their packages' paths.
type aliases map[string]string

var (
	// typeChange is apidiff's report of a name whose type differs. It has no other form than text.
	typeChange = regexp.MustCompile(`^\S+: changed from (.+) to (.+)$`)
	// typeName is an exported name, which has a path unless it is of the package compared.
	typeName = regexp.MustCompile(`(?:[a-z][\w./-]*\.)?\b[A-Z]\w*`)
)

func aliasesIn(packages []*types.Package) aliases {
	all := aliases{}
	for _, pkg := range packages {
		for _, name := range pkg.Scope().Names() {
			if declared, isType := pkg.Scope().Lookup(name).(*types.TypeName); isType && declared.IsAlias() {
				if target, isNamed := types.Unalias(declared.Type()).(*types.Named); isNamed {
					all[pkg.Path()+"."+name] = target.String()
				}
			}
		}
	}
	return all
}

// explain says whether a change that apidiff reports in a package is no more than the move of a type behind an alias.
func (a aliases) explain(pkg, change string) bool {
	match := typeChange.FindStringSubmatch(change)
	if match == nil {
		return false
	}
	moved := false
	resolve := func(name string) string {
		if !strings.Contains(name, ".") {
			name = pkg + "." + name
		}
		if target, isAlias := a[name]; isAlias {
			moved = true
			return target
		}
		return name
	}
	was, is := typeName.ReplaceAllStringFunc(match[1], resolve), typeName.ReplaceAllStringFunc(match[2], resolve)
	return moved && was == is
}
