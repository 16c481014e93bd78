package servicetest

import (
	"crypto"
	"crypto/rand"
	"crypto/rsa"
	"crypto/x509"
	"encoding/asn1"
	"encoding/base64"
	"encoding/json"
	"net/http"
	"slices"
	"sync"
	"time"

	"go.mozilla.org/pkcs7"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

// ArtifactResource is whom a token for Artifact Signing is for.
const ArtifactResource = "https://codesigning.azure.net"

var hashes = map[string]crypto.Hash{"256": crypto.SHA256, "384": crypto.SHA384, "512": crypto.SHA512}

// Artifact is Azure Artifact Signing, by its specification of 2024-06-15. Set its
// fields before the first request.
type Artifact struct {
	*Server
	Locator string

	Preview  bool  // answer in the shape of the preview
	Polls    int   // how many find a signature still running; negative for all
	RotateAt int64 // the number of the first signature by a new key

	root, authority kit.Party

	mu         sync.Mutex
	signer     kit.Party
	operations map[string]*operation
}

type operation struct {
	polls  int
	result object
}

// Artifact starts one whose profile signs as Acme Type under a root.
func (e *Entra) Artifact(root kit.Party) *Artifact {
	const profile = "/codesigningaccounts/acme/certificateprofiles/fonts"
	a := &Artifact{Polls: 1, root: root, authority: root.Issue("Verified Code Signing PCA", kit.CA), operations: map[string]*operation{}}
	a.signer = a.issue(firstKey(), "Acme Type", 1)
	routes := http.NewServeMux()
	routes.HandleFunc("POST "+profile+":sign", a.submit)
	routes.HandleFunc("GET "+profile+"/sign/{id}", a.poll)
	routes.HandleFunc("GET "+profile+"/sign/certchain", func(w http.ResponseWriter, _ *http.Request) {
		a.mu.Lock()
		defer a.mu.Unlock()
		w.Header().Set("Content-Type", "application/pkcs7-mime")
		_, _ = w.Write(a.bundle())
	})
	routes.HandleFunc("/", func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusForbidden) }) // as in a wrong region
	a.Server = e.world.Serve(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Query().Get("api-version") != "2024-06-15" {
			fail(w, http.StatusBadRequest, "UnsupportedApiVersion", "")
		} else if e.admits(w, r, ArtifactResource) {
			routes.ServeHTTP(w, r)
		}
	})
	a.Locator = "azure-signing:" + a.URL + "/acme/fonts"
	return a
}

func newKey() crypto.Signer { return kit.Must(rsa.GenerateKey(rand.Reader, 2048)) }

var firstKey = sync.OnceValue(newKey)

// Rotate gives the profile a new key, and a certificate of three days from
// another intermediate. subscriber ends the lasting identifier.
func (a *Artifact) Rotate(name string, subscriber int) kit.Party {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.signer = a.issue(newKey(), name, subscriber)
	return a.signer
}

// LastMonths returns a certificate that the profile once had, with its key.
func (a *Artifact) LastMonths() kit.Party {
	const day = 24 * time.Hour
	return a.issue(kit.RSAKey(), "Acme Type", 1, kit.Valid(-33*day, -30*day))
}

func (a *Artifact) issue(key crypto.Signer, name string, subscriber int, options ...kit.Option) kit.Party {
	issuer := a.authority.Issue("Verified CS CA "+rand.Text()[:4], kit.CA)
	identified := func(c *x509.Certificate) {
		c.UnknownExtKeyUsage = []asn1.ObjectIdentifier{{1, 3, 6, 1, 4, 1, 311, 97, 1, 0}, {1, 3, 6, 1, 4, 1, 311, 97, 295000001, 741000002, 777000003, subscriber}}
	}
	return issuer.IssueTo(key, name, append([]kit.Option{kit.Valid(-time.Hour, 71*time.Hour), identified}, options...)...)
}

// bundle is PKCS#7 with the root and in no helpful order.
func (a *Artifact) bundle() []byte {
	der := a.root.Cert().Raw
	for _, cert := range slices.Backward(a.signer.Certificates) {
		der = slices.Concat(der, cert.Raw)
	}
	return kit.Must(pkcs7.DegenerateCertificate(der))
}

func (a *Artifact) submit(w http.ResponseWriter, r *http.Request) {
	var asked struct {
		SignatureAlgorithm string
		Digest             []byte
	}
	err := json.NewDecoder(r.Body).Decode(&asked)
	a.mu.Lock()
	defer a.mu.Unlock()
	if err != nil || !slices.Contains([]string{"RS256", "RS384", "RS512"}, asked.SignatureAlgorithm) {
		fail(w, http.StatusBadRequest, "BadRequest", "The body is not valid.")
		return
	}
	if a.Signatures.Add(1) == a.RotateAt {
		a.signer = a.issue(newKey(), "Acme Type", 1)
	}
	// A real answer has the bundle in base64 with CR LF, and that in base64 again.
	var inner []byte
	for line := range slices.Chunk(base64.StdEncoding.AppendEncode(nil, a.bundle()), 76) {
		inner = append(append(inner, line...), "\r\n"...)
	}
	id := rand.Text()
	a.operations[id] = &operation{a.Polls, object{
		"signature": kit.Must(a.signer.Key.Sign(rand.Reader, asked.Digest, hashes[asked.SignatureAlgorithm[2:]])), "signingCertificate": inner,
	}}
	w.Header().Set("Operation-Location", "https://"+r.Host+"/nowhere/"+id) // the specification's own example is as useless
	if a.Preview {
		reply(w, http.StatusAccepted, object{"operationId": id, "status": "InProgress"})
	} else {
		reply(w, http.StatusAccepted, object{"id": id, "status": "In Progress", "result": object{}})
	}
}

func (a *Artifact) poll(w http.ResponseWriter, r *http.Request) {
	a.mu.Lock()
	defer a.mu.Unlock()
	id := r.PathValue("id")
	switch o := a.operations[id]; {
	case o == nil:
		fail(w, http.StatusNotFound, "NotFound", "No such operation.")
	case o.polls != 0:
		o.polls--
		reply(w, http.StatusOK, object{"id": id, "status": "Running"})
	case a.Preview:
		o.result["operationId"], o.result["status"] = id, "Succeeded"
		reply(w, http.StatusOK, o.result)
	default:
		reply(w, http.StatusOK, object{"id": id, "status": "Succeeded", "result": o.result})
	}
}
