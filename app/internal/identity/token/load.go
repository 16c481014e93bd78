//go:build cgo

package token

import (
	"errors"
	"fmt"
	"sync"

	"github.com/miekg/pkcs11"

	"github.com/fontseal/fontseal/app/internal/safefile"
)

// drivers stay loaded: many don't survive being initialised twice.
var drivers = struct {
	sync.Mutex
	loaded map[string]*pkcs11.Ctx
}{loaded: map[string]*pkcs11.Ctx{}}

func loadDriver(path string) (*pkcs11.Ctx, error) {
	drivers.Lock()
	defer drivers.Unlock()
	file := safefile.Resolve(path)
	if driver := drivers.loaded[file]; driver != nil {
		return driver, nil
	}
	name, done := searchBeside(path)
	defer done()
	driver := pkcs11.New(name)
	if driver == nil {
		return nil, fmt.Errorf("%s can't be loaded as a PKCS#11 driver", path)
	}
	if err := driver.Initialize(); err != nil && !errors.Is(err, pkcs11.Error(pkcs11.CKR_CRYPTOKI_ALREADY_INITIALIZED)) {
		return nil, failed("the driver "+path+" did not start", err)
	}
	drivers.loaded[file] = driver
	return driver, nil
}
