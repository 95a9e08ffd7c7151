package contract

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"
	"testing"
)

func TestExportedNames(t *testing.T) {
	var lines []string
	for folder, files := range sourceFiles(t) {
		if slices.Contains(strings.Split(folder, "/"), "internal") {
			continue
		}
		for _, file := range files {
			for _, declaration := range file.Decls {
				for _, line := range describe(declaration) {
					lines = append(lines, folder+": "+line)
				}
			}
		}
	}
	checkRecord(t, "api.txt", lines)
}

// describe gives a line for each exported thing, leaving out parameter names, which callers do not depend on.
func describe(declaration ast.Decl) (lines []string) {
	switch d := declaration.(type) {
	case *ast.FuncDecl:
		receiver := typeList(d.Recv)
		if d.Name.IsExported() && (receiver == "" || ast.IsExported(strings.Trim(receiver, "(*)"))) {
			lines = append(lines, fmt.Sprintf("func %s%s%s", strings.Replace(receiver, ")", ").", 1), d.Name, signature(d.Type)))
		}
	case *ast.GenDecl:
		var last *ast.ValueSpec
		for index, spec := range d.Specs {
			switch s := spec.(type) {
			case *ast.TypeSpec:
				lines = append(lines, describeType(s)...)
			case *ast.ValueSpec:
				if s.Values != nil || d.Tok == token.VAR {
					last = s
				}
				lines = append(lines, describeValues(d.Tok, s.Names, last, index)...)
			}
		}
	}
	return lines
}

// describeValues takes the type and the values from spec, which for a constant may be an earlier one of its block.
func describeValues(kind token.Token, names []*ast.Ident, spec *ast.ValueSpec, index int) (lines []string) {
	for i, name := range names {
		line := fmt.Sprintf("%s %s", kind, name)
		if spec.Type != nil {
			line += " " + typeOf(spec.Type)
		}
		if kind == token.CONST {
			line += " = " + strings.ReplaceAll(types.ExprString(spec.Values[i]), "iota", fmt.Sprint(index))
		}
		if name.IsExported() {
			lines = append(lines, line)
		}
	}
	return lines
}

func describeType(spec *ast.TypeSpec) []string {
	if !spec.Name.IsExported() {
		return nil
	}
	structure, ok := spec.Type.(*ast.StructType)
	if !ok {
		return []string{fmt.Sprintf("type %s %s", spec.Name, typeOf(spec.Type))}
	}
	lines := []string{fmt.Sprintf("type %s struct", spec.Name)}
	for _, field := range structure.Fields.List {
		if field.Names == nil && ast.IsExported(typeOf(field.Type)[strings.LastIndexAny(typeOf(field.Type), "*.")+1:]) {
			lines = append(lines, fmt.Sprintf("type %s struct, embedded %s", spec.Name, typeOf(field.Type)))
		}
		for _, name := range field.Names {
			if name.IsExported() {
				lines = append(lines, fmt.Sprintf("type %s struct, %s %s", spec.Name, name, typeOf(field.Type)))
			}
		}
	}
	return lines
}

func typeOf(expression ast.Expr) string {
	if function, ok := expression.(*ast.FuncType); ok {
		return "func" + signature(function)
	}
	return types.ExprString(expression)
}

func signature(function *ast.FuncType) string {
	return strings.TrimSpace(typeList(function.TypeParams) + typeList(function.Params) + " " + typeList(function.Results))
}

func typeList(fields *ast.FieldList) string {
	if fields == nil {
		return ""
	}
	var each []string
	for _, field := range fields.List {
		each = append(each, slices.Repeat([]string{typeOf(field.Type)}, max(1, len(field.Names)))...)
	}
	return "(" + strings.Join(each, ", ") + ")"
}
