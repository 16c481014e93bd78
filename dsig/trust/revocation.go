package trust

import (
	"context"
	"crypto/x509"
	"errors"
	"fmt"
	"strings"
	"sync"
	"time"

	"github.com/fontseal/fontseal/internal/fetch"
	"github.com/fontseal/fontseal/internal/text"
)

// The addresses come from certificates in an untrusted file, hence the limits.
const (
	maxAddresses      = 3 // of each kind, for one certificate
	maxOCSPSize       = 256 << 10
	maxCRLSize        = 32 << 20
	revocationTimeout = 15 * time.Second
	clockSkew         = 10 * time.Minute

	// maxAnswerAge is how long an answer counts that gives no nextUpdate.
	maxAnswerAge = 10 * 24 * time.Hour
)

// RevocationStatus is the outcome of a revocation check.
type RevocationStatus string

// The outcomes. Unknown means that the check could not be made, and says
// nothing in the certificate's favour.
const (
	Good    RevocationStatus = "good"
	Revoked RevocationStatus = "revoked"
	Unknown RevocationStatus = "unknown"
)

// Revocation is what the issuers say of a chain.
type Revocation struct {
	Status RevocationStatus
	Detail string // a clause that gives the grounds
}

// Revocations asks certificate authorities, by OCSP and CRL, whether they have
// revoked a certificate. It asks once about each, so use one value for a batch
// and a new one for the next. It is safe for concurrent use.
type Revocations struct {
	// AllowPrivate permits addresses on this computer and on private networks.
	AllowPrivate bool

	// Proxy is the address of an HTTP proxy, or empty for the environment's.
	Proxy string

	mu      sync.Mutex
	answers map[string]func() (answer, error)
}

// answer is an issuer's word on one certificate.
type answer struct {
	revoked bool
	at      time.Time
	reason  int
}

// Check judges a chain for something signed at a given time: a certificate that
// was revoked only later still counts. That does not hold for a time-stamping
// key that was stolen, which could have stamped any time.
func (r *Revocations) Check(ctx context.Context, chain Chain, usage Usage, at time.Time) Revocation {
	result := Revocation{Good, "no certificate in the chain is revoked"}
	if !chain.Anchored {
		result = Revocation{Unknown, "the chain does not reach a trusted root"}
	} else if len(chain.Certificates) == 1 {
		result = Revocation{Unknown, "the certificate is trusted directly, so there is no issuer to ask"}
	}
	for i := 1; i < len(chain.Certificates); i++ {
		cert := chain.Certificates[i-1]
		a, err := r.ask(ctx, cert, chain.Certificates[i])
		revoked := fmt.Sprintf("the certificate of “%s” was revoked on %s", Name(cert), a.at.Format(text.Date))
		switch {
		case err != nil:
			result = Revocation{Unknown, fmt.Sprintf("for “%s”, %v", Name(cert), err)}
		case a.revoked && (!a.at.After(at) || usage == TimeStamping && a.compromised()):
			return Revocation{Revoked, revoked}
		case a.revoked && result.Status == Good:
			result.Detail = revoked + ", after the time of signing"
		}
	}
	return result
}

// compromised reports whether a key was revoked as stolen. With no reason given it
// counts as so, by RFC 3161 section 4.
func (a answer) compromised() bool {
	const (
		unspecified   = 0
		keyCompromise = 1
		caCompromise  = 2
	)
	return a.reason == unspecified || a.reason == keyCompromise || a.reason == caCompromise
}

func (r *Revocations) ask(ctx context.Context, cert, issuer *x509.Certificate) (answer, error) {
	r.mu.Lock()
	if r.answers == nil {
		r.answers = map[string]func() (answer, error){}
	}
	key := string(cert.Raw) + string(issuer.Raw)
	if r.answers[key] == nil {
		r.answers[key] = sync.OnceValues(func() (answer, error) { return r.askIssuer(ctx, cert, issuer) })
	}
	once := r.answers[key]
	r.mu.Unlock()
	return once()
}

// askIssuer asks by OCSP, then for a CRL. A responder may have forgotten a
// certificate that has expired, so its "good" does not count for one.
func (r *Revocations) askIssuer(ctx context.Context, cert, issuer *x509.Certificate) (answer, error) {
	var failures []string
	for _, source := range []struct {
		name      string
		addresses []string
		maxSize   int64
		ask       func(context.Context, fetch.Client, string, link) (answer, error)
	}{
		{"OCSP", cert.OCSPServer, maxOCSPSize, askOCSP},
		{"CRL", cert.CRLDistributionPoints, maxCRLSize, askCRL},
	} {
		client := fetch.Client{Timeout: revocationTimeout, MaxSize: source.maxSize, PublicOnly: !r.AllowPrivate, Proxy: r.Proxy}
		for _, address := range source.addresses[:min(len(source.addresses), maxAddresses)] {
			a, err := source.ask(ctx, client, address, link{cert, issuer})
			if err == nil {
				return a, nil
			}
			failures = append(failures, fmt.Sprintf("%s: %v", source.name, err))
		}
	}
	if failures == nil {
		return answer{}, errors.New("the certificate names no address to ask")
	}
	return answer{}, errors.New(strings.Join(failures, "; "))
}

// checkFresh refuses an answer that is dated in the future, or is past its nextUpdate.
func checkFresh(thisUpdate, nextUpdate time.Time) error {
	if nextUpdate.IsZero() {
		nextUpdate = thisUpdate.Add(maxAnswerAge)
	}
	if now := time.Now(); thisUpdate.After(now.Add(clockSkew)) || nextUpdate.Before(now.Add(-clockSkew)) {
		return errors.New("the answer is not current")
	}
	return nil
}
