package diag

import (
	"context"
	"crypto/tls"
	"embed"
	"io"
	"io/fs"
	"log"
	"net"
	"net/http"
	"time"

	"golang.org/x/net/netutil"
	"golang.org/x/time/rate"

	"leud/config"
)

// Limits of the HTTP port.
const (
	maxConnections = 256
	maxStreams     = 32
	maxHeaderBytes = 8 << 10
	requestRate    = 300 // a second, for all clients together
	longestWait    = time.Second
	readTimeout    = 5 * time.Second
	writeTimeout   = 10 * time.Second
	idleTimeout    = 30 * time.Second
)

//go:embed page openapi.yaml
var files embed.FS

type server struct {
	view    *View
	access  access
	limiter *rate.Limiter
	// streams and searches hold a token for each that is running.
	streams, searches chan struct{}
}

// ServeHTTP starts to answer on a listener, which it then owns, and gives the function that stops it.
func ServeHTTP(listener net.Listener, c *config.Diag, view *View) (stop func(), err error) {
	s := &server{
		view: view, limiter: rate.NewLimiter(requestRate, requestRate/10),
		streams: make(chan struct{}, maxStreams), searches: make(chan struct{}, 1),
	}
	if s.access, err = newAccess(c, listener.Addr()); err != nil {
		listener.Close()
		return nil, err
	}
	if listener = netutil.LimitListener(listener, maxConnections); s.access.tls != nil {
		listener = tls.NewListener(listener, s.access.tls)
	}
	web := &http.Server{
		Handler: s.guard(s.routes()), MaxHeaderBytes: maxHeaderBytes, ErrorLog: log.New(io.Discard, "", 0),
		ReadTimeout: readTimeout, WriteTimeout: writeTimeout, IdleTimeout: idleTimeout,
	}
	go web.Serve(listener)
	return func() {
		web.Close()
		listener.Close() // Serve may not have taken it over yet
	}, nil
}

func (s *server) routes() http.Handler {
	page, _ := fs.Sub(files, "page")
	mux := http.NewServeMux()
	mux.Handle("GET /", http.FileServerFS(page))
	mux.Handle("GET /metrics", metricsHandler(s.view))
	mux.HandleFunc("GET /healthz", s.health)
	mux.HandleFunc("GET /api/v1/status", s.status)
	mux.HandleFunc("GET /api/v1/outputs/{name}/telegram", s.telegram)
	mux.HandleFunc("GET /api/v1/events", s.events)
	mux.HandleFunc("GET /api/v1/sent", s.sent)
	mux.HandleFunc("GET /api/v1/stream", s.stream)
	mux.HandleFunc("GET /api/v1/openapi.yaml", func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Type", "application/yaml")
		http.ServeFileFS(w, r, files, "openapi.yaml")
	})
	return mux
}

func (s *server) guard(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		h := w.Header()
		h.Set("Content-Security-Policy", "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'")
		h.Set("X-Content-Type-Options", "nosniff")
		h.Set("Cache-Control", "no-store")
		patience, cancel := context.WithTimeout(r.Context(), longestWait)
		defer cancel()
		switch {
		case s.limiter.Wait(patience) != nil:
			busy(w, "too many requests")
		case !s.access.knows(r.Host):
			http.Error(w, "unknown Host; add this name to `hosts` under `diag` in the host file", http.StatusMisdirectedRequest)
		case !s.access.admits(r):
			h.Set("WWW-Authenticate", `Basic realm="leud: any name, and the token as password"`)
			http.Error(w, "the token is missing or wrong", http.StatusUnauthorized)
		case r.ContentLength != 0 && (r.Method == http.MethodGet || r.Method == http.MethodHead):
			h.Set("Connection", "close")
			http.Error(w, "no request takes a body", http.StatusRequestEntityTooLarge)
		default:
			next.ServeHTTP(w, r)
		}
	})
}

func busy(w http.ResponseWriter, why string) {
	w.Header().Set("Retry-After", "1")
	http.Error(w, why+"; try again", http.StatusTooManyRequests)
}
