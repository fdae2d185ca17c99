//! Listening, and turning away every request that is not from the user's own page.

use std::io;
use std::net::{Ipv4Addr, TcpListener};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use axum::Router;
use axum::body::Bytes;
use axum::extract::{self, DefaultBodyLimit, Request, State};
use axum::http::{HeaderName, HeaderValue, StatusCode, header};
use axum::middleware::{self, Next};
use axum::response::{IntoResponse, Response};
use axum::routing::{get, post};
use constant_time_eq::constant_time_eq;
use osnova_api::internal::text::{Diagnostic, STACK_BYTES};

use crate::workspace::Workspace;
use crate::{api, page};

const MAX_REQUEST_BYTES: usize = 128 * 1024 * 1024;

/// The browser runs only our own scripts, and lets no string become markup.
const HEADERS: [(HeaderName, &str); 4] = [
    (
        header::CONTENT_SECURITY_POLICY,
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' blob:; connect-src 'self'; \
         base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'",
    ),
    (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
    (header::REFERRER_POLICY, "same-origin"),
    (header::CACHE_CONTROL, "no-store"),
];

/// A workbench that has its port.
pub struct Server {
    listener: TcpListener,
    guard: Arc<AccessGuard>,
    workspace: Arc<Workspace>,
}

/// What a request must know. The token is in the path, since a cookie would go to every port.
struct AccessGuard {
    port: u16,
    token: String,
}

impl Server {
    /// Takes `port` on the loopback address, or any free port for 0.
    pub fn bind(folder: &Path, port: u16) -> Result<Self, Diagnostic> {
        let workspace = Arc::new(Workspace::new(folder)?);
        let listen = || -> io::Result<_> {
            let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port))?;
            let mut secret = [0; 16];
            listener.set_nonblocking(true)?;
            getrandom::fill(&mut secret).map_err(|error| io::Error::other(error.to_string()))?;
            let token = format!("{:032x}", u128::from_le_bytes(secret));
            Ok((Arc::new(AccessGuard { port: listener.local_addr()?.port(), token }), listener))
        };
        let (guard, listener) = listen().map_err(|error| {
            Diagnostic::error(format!("cannot listen on port {port}: {error}"))
                .with_hint("give another --port, or none")
        })?;
        Ok(Self { listener, guard, workspace })
    }

    /// The address of the page, with its token.
    pub fn address(&self) -> String {
        format!("http://127.0.0.1:{}/{}/", self.guard.port, self.guard.token)
    }

    /// Answers requests until the process ends.
    pub fn run(self) -> Result<(), Diagnostic> {
        let router = Router::new()
            .route("/{token}/", get(async || page::file("index.html")))
            .route(
                "/{token}/{file}",
                get(async |extract::Path([_, name]): Names| page::file(&name)),
            )
            .route("/{token}/api/{name}", post(answer))
            .layer(DefaultBodyLimit::max(MAX_REQUEST_BYTES))
            .layer(middleware::from_fn_with_state(self.guard, admit))
            .with_state(self.workspace);
        let serve =
            async { axum::serve(tokio::net::TcpListener::from_std(self.listener)?, router).await };
        let runtime = tokio::runtime::Builder::new_current_thread()
            .enable_all()
            .thread_stack_size(STACK_BYTES)
            .build();
        let served = runtime.and_then(|runtime| runtime.block_on(serve));
        served.map_err(|error| Diagnostic::error(format!("the server has stopped: {error}")))
    }
}

type Names = extract::Path<[String; 2]>;

impl AccessGuard {
    /// `Host` is checked against a name that was rebound to this machine, and `Origin` against other pages.
    fn refusal(&self, request: &Request) -> Option<&'static str> {
        let value =
            |name| request.headers().get(name).map(|value| value.to_str().unwrap_or_default());
        let host = value(header::HOST).unwrap_or_default();
        let token = request.uri().path().split('/').nth(1).unwrap_or_default();
        if !["127.0.0.1", "localhost"].iter().any(|name| host == format!("{name}:{}", self.port)) {
            Some("This is not the address that `osnova serve` printed.")
        } else if value(header::ORIGIN).is_some_and(|origin| origin != format!("http://{host}")) {
            Some("Only the workbench's own page may ask this.")
        } else if !constant_time_eq(token.as_bytes(), self.token.as_bytes()) {
            Some("Open the whole address that `osnova serve` printed. It is new at each start.")
        } else {
            None
        }
    }
}

async fn admit(State(guard): State<Arc<AccessGuard>>, request: Request, next: Next) -> Response {
    let mut response = match guard.refusal(&request) {
        Some(reason) => (StatusCode::FORBIDDEN, reason).into_response(),
        None => next.run(request).await,
    };
    response
        .headers_mut()
        .extend(HEADERS.map(|(name, value)| (name, HeaderValue::from_static(value))));
    response
}

/// A handler is dropped when the browser gives its request up, and that stops the work.
struct StopOnDrop(Arc<AtomicBool>);

impl Drop for StopOnDrop {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

async fn answer(
    State(workspace): State<Arc<Workspace>>,
    extract::Path([_, name]): Names,
    body: Bytes,
) -> Response {
    let stop = Arc::<AtomicBool>::default();
    let _stop_on_drop = StopOnDrop(stop.clone());
    let work = move || api::answer(&workspace, &name, &body, &stop);
    match tokio::task::spawn_blocking(work).await {
        Ok(json) => ([(header::CONTENT_TYPE, "application/json")], json).into_response(),
        Err(_) => (StatusCode::INTERNAL_SERVER_ERROR, "This is a fault in Osnova.").into_response(),
    }
}
