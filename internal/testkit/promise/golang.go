package promise

import (
	"fmt"
	"go/types"
	"strings"
)

// Go lists what a package exports, with a line for each part that a program can
// depend on. The names of parameters are no such part.
func Go(pkg *types.Package, qualify types.Qualifier) []string {
	l := &lister{qualify: qualify}
	for _, name := range pkg.Scope().Names() {
		if object := pkg.Scope().Lookup(name); object.Exported() {
			l.object(object)
		}
	}
	return l.lines
}

type lister struct {
	qualify types.Qualifier
	lines   []string
}

func (l *lister) add(words ...string) { l.lines = append(l.lines, strings.Join(words, " ")) }

func (l *lister) object(object types.Object) {
	name := object.Name()
	switch object := object.(type) {
	case *types.Const:
		if _, enumerated := object.Type().(*types.Named); enumerated {
			l.add(name, "const", l.spell(object.Type()), "=", object.Val().ExactString())
		} else { // a limit, which may rise
			l.add(name, "const", l.spell(object.Type()))
		}
	case *types.Var:
		l.add(name, "var", l.spell(object.Type()))
	case *types.Func:
		l.add(name+l.typeParameters(object.Signature().TypeParams()), l.spell(object.Type()))
	case *types.TypeName:
		if object.IsAlias() {
			l.add(name, "=", l.spell(types.Unalias(object.Type())))
		} else {
			l.named(name, object.Type().(*types.Named))
		}
	}
}

func (l *lister) named(name string, t *types.Named) {
	head := name + l.typeParameters(t.TypeParams())
	switch under := t.Underlying().(type) {
	case *types.Struct:
		l.add(head, "struct")
		for field := range under.Fields() {
			if field.Exported() && field.Embedded() {
				l.add(name+"."+field.Name(), "embedded", l.spell(field.Type()))
			} else if field.Exported() {
				l.add(name+"."+field.Name(), "field", l.spell(field.Type()))
			}
		}
	case *types.Interface:
		l.add(head, "interface", requirements(under))
	default:
		l.add(head, "type", l.spell(under))
	}
	l.methods(name, t)
}

// requirements names all methods in one line, since a new one would break those
// who implement the interface. It does not if they must embed one of ours.
func requirements(t *types.Interface) string {
	var names []string
	for method := range t.Methods() {
		if !method.Exported() {
			return "sealed"
		}
		names = append(names, method.Name())
	}
	return "{" + strings.Join(names, ", ") + "}"
}

func (l *lister) methods(name string, t *types.Named) {
	onValue, all := types.NewMethodSet(t), types.NewMethodSet(types.NewPointer(t))
	if types.IsInterface(t) {
		all = onValue
	}
	for method := range all.Methods() {
		switch object := method.Obj(); {
		case !object.Exported():
		case onValue.Lookup(object.Pkg(), object.Name()) != nil:
			l.add(name+"."+object.Name(), "method", l.spell(method.Type()))
		default:
			l.add(name+"."+object.Name(), "pointer method", l.spell(method.Type()))
		}
	}
}

func (l *lister) typeParameters(list *types.TypeParamList) string {
	var parts []string
	for parameter := range list.TypeParams() {
		parts = append(parts, fmt.Sprint(parameter, " ", l.spell(parameter.Constraint())))
	}
	if parts == nil {
		return ""
	}
	return "[" + strings.Join(parts, ", ") + "]"
}

func (l *lister) spell(t types.Type) string { return types.TypeString(unnamed(t), l.qualify) }

// unnamed drops the names from a function's parameters and results.
func unnamed(t types.Type) types.Type {
	signature, ok := t.(*types.Signature)
	if !ok {
		return t
	}
	strip := func(tuple *types.Tuple) *types.Tuple {
		var variables []*types.Var
		for variable := range tuple.Variables() {
			variables = append(variables, types.NewParam(0, nil, "", unnamed(variable.Type())))
		}
		return types.NewTuple(variables...)
	}
	return types.NewSignatureType(nil, nil, nil, strip(signature.Params()), strip(signature.Results()), signature.Variadic())
}
