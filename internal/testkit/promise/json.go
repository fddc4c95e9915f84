package promise

import (
	"cmp"
	"reflect"
	"strings"
)

// JSON lists the keys of a type's JSON form, each with its path and kind of value.
// A question mark follows a key that may be left out.
func JSON(path string, t reflect.Type) []string {
	switch t.Kind() {
	case reflect.Pointer:
		return JSON(path, t.Elem())
	case reflect.Slice:
		return JSON(path+"[]", t.Elem())
	case reflect.Map:
		return JSON(path+".*", t.Elem())
	case reflect.Struct:
		var lines []string
		for field := range t.Fields() {
			if key, options, _ := strings.Cut(field.Tag.Get("json"), ","); field.IsExported() && key != "-" {
				if key = cmp.Or(key, field.Name); strings.Contains(options, "omit") {
					key += "?"
				}
				lines = append(lines, JSON(path+"."+key, field.Type)...)
			}
		}
		return lines
	}
	return []string{path + " " + strings.TrimRight(t.Kind().String(), "0123456789")}
}
