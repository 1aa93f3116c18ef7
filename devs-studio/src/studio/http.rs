//! The server: hyper on one thread, with each request answered on a thread of its own.

use std::{convert::Infallible, io, net, sync::Arc, time::Duration};

use http_body_util::{BodyExt, Full, Limited};
use hyper::{
    Request, StatusCode,
    body::{Body, Bytes, Incoming},
    header::{self, HeaderValue},
    server::conn::http1,
    service::service_fn,
};
use hyper_util::rt::{TokioIo, TokioTimer};
use tokio::{
    io::AsyncWriteExt,
    net::{TcpListener, TcpStream},
    time::{sleep, timeout},
};

use super::guard::Guard;

pub(super) type Response = hyper::Response<Full<Bytes>>;
type Handler = dyn Fn(Request<Bytes>) -> Response + Send + Sync;

const MOST_BODY_BYTES: usize = 4 << 20;
const MOST_HEAD_BYTES: usize = 64 << 10;
const PATIENCE: Duration = Duration::from_secs(30);

pub(super) fn respond(content_type: &'static str, body: impl Into<Bytes>) -> Response {
    let mut response = Response::new(Full::new(body.into()));
    let headers = [
        (header::CONTENT_TYPE, content_type),
        (header::CACHE_CONTROL, "no-store"),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
        // The address holds the token.
        (header::REFERRER_POLICY, "same-origin"),
        (header::X_FRAME_OPTIONS, "SAMEORIGIN"),
    ];
    response.headers_mut().extend(headers.map(|(name, it)| (name, HeaderValue::from_static(it))));
    response
}

pub(super) fn refuse(status: StatusCode, reason: impl ToString) -> Response {
    let mut response = respond("text/plain; charset=utf-8", reason.to_string());
    *response.status_mut() = status;
    response
}

/// Gives `handler` the requests that `guard` admits, for ever.
pub(super) fn serve(
    listener: net::TcpListener,
    guard: Guard,
    handler: Arc<Handler>,
) -> io::Result<Infallible> {
    listener.set_nonblocking(true)?;
    let guard = Arc::new(guard);
    tokio::runtime::Builder::new_current_thread().enable_all().build()?.block_on(async {
        let listener = TcpListener::from_std(listener)?;
        loop {
            match listener.accept().await {
                Ok((stream, _)) => {
                    tokio::spawn(converse(stream, Arc::clone(&guard), Arc::clone(&handler)));
                }
                // There may be too many open files, until a connection closes.
                Err(_) => sleep(Duration::from_millis(100)).await,
            }
        }
    })
}

async fn converse(mut stream: TcpStream, guard: Arc<Guard>, handler: Arc<Handler>) {
    _ = stream.set_nodelay(true);
    let service = service_fn(|request| {
        let (guard, handler) = (Arc::clone(&guard), Arc::clone(&handler));
        async move { Ok::<_, Infallible>(answer(request, &guard, handler).await) }
    });
    _ = http1::Builder::new()
        .timer(TokioTimer::new())
        .header_read_timeout(PATIENCE)
        .max_buf_size(MOST_HEAD_BYTES)
        .half_close(true)
        .serve_connection(TokioIo::new(&mut stream), service)
        .await;
    // Closing with a refused body unread would reset the connection, and lose the refusal.
    _ = stream.shutdown().await;
    _ = timeout(Duration::from_secs(5), tokio::io::copy(&mut stream, &mut tokio::io::sink())).await;
}

async fn answer(request: Request<Incoming>, guard: &Guard, handler: Arc<Handler>) -> Response {
    let (head, body) = request.into_parts();
    if let Err(reason) = guard.admit(&head) {
        return refuse(StatusCode::FORBIDDEN, reason);
    }
    let too_large = || {
        let limit = MOST_BODY_BYTES >> 20;
        refuse(StatusCode::PAYLOAD_TOO_LARGE, format!("a request may hold at most {limit} MiB"))
    };
    if body.size_hint().lower() > MOST_BODY_BYTES as u64 {
        return too_large();
    }
    let body = match timeout(PATIENCE, Limited::new(body, MOST_BODY_BYTES).collect()).await {
        Ok(Ok(body)) => body.to_bytes(),
        Ok(Err(error)) if error.is::<http_body_util::LengthLimitError>() => return too_large(),
        _ => return refuse(StatusCode::BAD_REQUEST, "the request did not arrive whole"),
    };
    let answered = tokio::task::spawn_blocking(move || handler(Request::from_parts(head, body)));
    answered.await.unwrap_or_else(|fault| {
        refuse(StatusCode::INTERNAL_SERVER_ERROR, format!("the studio has a fault: {fault}"))
    })
}
