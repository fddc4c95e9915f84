// Package highs is a thin binding of the C API of the HiGHS solver. It loads
// the shared library at run time, so it needs no C compiler.
package highs

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"sync"

	"github.com/ebitengine/purego"
)

// Variable names the environment variable that holds the library's path.
const Variable = "SDSTPAR_HIGHS"

// oldestMinor is the first 1.x release that is right after rows are deleted.
const oldestMinor = 11

// ErrUnavailable is wrapped by every error of [Load].
var ErrUnavailable = errors.New("HiGHS is not available")

// Library is the loaded shared library.
type Library struct {
	path, version string
	// lifetime is read-locked by each run and locked by each destroy, which
	// resets a scheduler that the C header forbids resetting during any run.
	lifetime sync.RWMutex
	// A process can make only so many callbacks, so one serves all instances, and
	// finds each one's context by its handle.
	callback     uintptr
	callbackOnce sync.Once
	contexts     sync.Map

	create           func() uintptr
	destroy          func(h uintptr)
	run              func(h uintptr) int32
	clearSolver      func(h uintptr) int32
	zeroAllClocks    func(h uintptr) int32
	setBool          func(h uintptr, name string, value int32) int32
	setInt           func(h uintptr, name string, value int32) int32
	setDouble        func(h uintptr, name string, value float64) int32
	setString        func(h uintptr, name, value string) int32
	addCols          func(h uintptr, n int32, cost, lower, upper []float64, nonzeros int32, starts, index []int32, value []float64) int32
	addRows          func(h uintptr, n int32, lower, upper []float64, nonzeros int32, starts, index []int32, value []float64) int32
	deleteCols       func(h uintptr, n int32, set []int32) int32
	deleteRows       func(h uintptr, n int32, set []int32) int32
	changeColsBounds func(h uintptr, n int32, set []int32, lower, upper []float64) int32
	changeRowsBounds func(h uintptr, n int32, set []int32, lower, upper []float64) int32
	modelStatus      func(h uintptr) int32
	objectiveValue   func(h uintptr) float64
	intInfo          func(h uintptr, name string, value *int32) int32
	doubleInfo       func(h uintptr, name string, value *float64) int32
	int64Info        func(h uintptr, name string, value *int64) int32
	solution         func(h uintptr, colValue, colDual, rowValue, rowDual []float64) int32
	basis            func(h uintptr, cols, rows []int32) int32
	dualRay          func(h uintptr, known *int32, ray []float64) int32
	basicVariables   func(h uintptr, variables []int32) int32
	inverseRow       func(h uintptr, position int32, row []float64, nonzeros *int32, index []int32) int32
	transposeSolve   func(h uintptr, side, solution []float64, nonzeros *int32, index []int32) int32
	setCallback      func(h, callback, data uintptr) int32
	startCallback    func(h uintptr, kind int32) int32
	readModel        func(h uintptr, path string) int32
}

var loaded struct {
	sync.Mutex
	library *Library
}

// Load returns the library, loading it on first use. It looks at the path in
// [Variable] if that is set; otherwise beside the executable, in the user's
// cache and where the system's loader looks. It never tries the working directory.
func Load() (*Library, error) {
	loaded.Lock()
	defer loaded.Unlock()
	if loaded.library != nil {
		return loaded.library, nil
	}
	library, err := find()
	if err != nil {
		return nil, fmt.Errorf("%w (%w); run \"sdstpar setup\", or set %s to the library's path", ErrUnavailable, err, Variable)
	}
	loaded.library = library
	return library, nil
}

func find() (*Library, error) {
	if path := os.Getenv(Variable); path != "" {
		path, err := filepath.Abs(path)
		if err != nil {
			return nil, err
		}
		if info, err := os.Stat(path); err == nil && info.IsDir() {
			path = filepath.Join(path, fileName())
		}
		return open(path)
	}
	failure := errors.New(fileName() + " was not found")
	for _, path := range candidates() {
		library, err := open(path)
		if err == nil {
			return library, nil
		}
		if _, missing := os.Stat(path); filepath.IsAbs(path) && missing == nil {
			failure = err
		}
	}
	return nil, failure
}

func candidates() []string {
	var paths []string
	if executable, err := os.Executable(); err == nil {
		paths = append(paths, beside(executable))
	}
	if cache, err := cacheFolder(); err == nil {
		paths = append(paths, filepath.Join(cache, fileName()))
	}
	if runtime.GOOS == "darwin" {
		// Given a bare name, this system's loader would try the working directory.
		return append(paths, "/opt/homebrew/lib/"+fileName(), "/usr/local/lib/"+fileName())
	}
	return append(paths, fileName())
}

// beside returns the library's path in the folder where a program really is.
// On macOS and Windows [os.Executable] may name a symbolic link to it.
func beside(executable string) string {
	if target, err := filepath.EvalSymlinks(executable); err == nil {
		executable = target
	}
	return filepath.Join(filepath.Dir(executable), fileName())
}

func fileName() string {
	switch runtime.GOOS {
	case "windows":
		return "highs.dll"
	case "darwin":
		return "libhighs.dylib"
	}
	return "libhighs.so"
}

func open(path string) (*Library, error) {
	handle, err := openLibrary(path)
	if err != nil {
		return nil, err
	}
	l := &Library{path: path}
	var (
		version      func() string
		major, minor func() int32
		intSize      func(h uintptr) int32
	)
	for name, function := range map[string]any{
		"version": &version, "versionMajor": &major, "versionMinor": &minor, "getSizeofHighsInt": &intSize,
		"create": &l.create, "destroy": &l.destroy, "run": &l.run,
		"clearSolver": &l.clearSolver, "zeroAllClocks": &l.zeroAllClocks,
		"setBoolOptionValue": &l.setBool, "setIntOptionValue": &l.setInt,
		"setDoubleOptionValue": &l.setDouble, "setStringOptionValue": &l.setString,
		"addCols": &l.addCols, "addRows": &l.addRows,
		"deleteColsBySet": &l.deleteCols, "deleteRowsBySet": &l.deleteRows,
		"changeColsBoundsBySet": &l.changeColsBounds, "changeRowsBoundsBySet": &l.changeRowsBounds,
		"getModelStatus": &l.modelStatus, "getObjectiveValue": &l.objectiveValue,
		"getIntInfoValue": &l.intInfo, "getSolution": &l.solution, "getBasis": &l.basis,
		"getDualRay": &l.dualRay, "readModel": &l.readModel,
		"getDoubleInfoValue": &l.doubleInfo, "getInt64InfoValue": &l.int64Info,
		"getBasicVariables": &l.basicVariables, "getBasisInverseRow": &l.inverseRow,
		"getBasisTransposeSolve": &l.transposeSolve, "setCallback": &l.setCallback, "startCallback": &l.startCallback,
	} {
		address, err := lookUp(handle, "Highs_"+name)
		if err != nil {
			return nil, fmt.Errorf("%s lacks Highs_%s: version 1.%d or later is needed", path, name, oldestMinor)
		}
		purego.RegisterFunc(function, address)
	}
	l.version = version()
	if major() < 1 || (major() == 1 && minor() < oldestMinor) {
		return nil, fmt.Errorf("%s is version %s: 1.%d or later is needed", path, l.version, oldestMinor)
	}
	if size := intSize(0); size != 4 {
		return nil, fmt.Errorf("%s has %d-bit integers: a 32-bit build is needed", path, 8*size)
	}
	return l, nil
}

// Version returns the library's version, such as "1.15.1".
func (l *Library) Version() string { return l.version }

// Path returns where the library was loaded from.
func (l *Library) Path() string { return l.path }
