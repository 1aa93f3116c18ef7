//! Who is answered, and which files are touched.

use std::os::unix::fs::symlink;

use serde_json::json;

use super::{Folder, Studio, comment_in, eventually, project};

#[test]
fn every_request_needs_the_token() {
    let folder = project();
    let studio = Studio::start(&folder);
    for path in ["/", "/news", "/drafts", "/devs-studio/web/src/main.js"] {
        assert_eq!(studio.get(path).0, 200, "{path}");
    }
    let short = format!("?token={}", &studio.token[1..]);
    for target in ["GET /", "GET /news", "GET /devs-page/web/src/dom.js", "GET /x", "POST /command"]
    {
        for query in ["", "?token=", "?token=TOKEN0", "?atoken=TOKEN", &short] {
            let head = format!("{target}{query} HTTP/1.1\nHost: 127.0.0.1:PORT");
            let (status, body) = studio.exchange(&head, b"");
            assert!(status == 403 && !body.contains(&studio.token), "{head}");
        }
    }
    assert_ne!(Studio::start(&folder).token, studio.token);
}

#[test]
fn a_foreign_host_or_origin_is_refused() {
    let folder = project();
    let studio = Studio::start(&folder);
    let status =
        |lines| studio.exchange(&format!("GET /news?token=TOKEN HTTP/1.1\n{lines}"), b"").0;
    assert_eq!(status("Host: localhost:PORT\nOrigin: http://localhost:PORT"), 200);
    for lines in [
        "Accept: */*",
        "Host: other.example:PORT",
        "Host: 127.0.0.1.other.example:PORT",
        "Host: 127.0.0.1:PORT\nHost: other.example",
        "Host: 127.0.0.1:PORT\nOrigin: http://other.example",
        "Host: 127.0.0.1:PORT\nOrigin: http://127.0.0.1:1",
        "Host: 127.0.0.1:PORT\nOrigin: null",
    ] {
        assert_eq!(status(lines), 403, "{lines}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn it_listens_on_loopback_only() {
    let folder = project();
    let studio = Studio::start(&folder);
    let sockets = std::fs::read_to_string("/proc/net/tcp").unwrap();
    assert!(sockets.contains(&format!("0100007F:{:04X} 00000000:0000 0A", studio.port)));
}

#[test]
fn a_large_request_is_refused() {
    let folder = project();
    let studio = Studio::start(&folder);
    let head = "POST /drafts?token=TOKEN HTTP/1.1\nHost: 127.0.0.1:PORT";
    let body = " ".repeat(5 << 20);
    let declared = format!("{head}\nContent-Length: {}", body.len());
    assert_eq!(studio.exchange(&declared, b"").0, 413);
    assert_eq!(studio.exchange(&declared, body.as_bytes()).0, 413);
    let chunks = format!("{:x}\r\n{body}\r\n0\r\n\r\n", body.len());
    assert_eq!(
        studio.exchange(&format!("{head}\nTransfer-Encoding: chunked"), chunks.as_bytes()).0,
        413
    );
    assert_eq!(studio.exchange(&format!("{head}\nContent-Length: 1"), b"{").0, 400);
    assert_eq!(studio.get("/").0, 200);
}

#[test]
fn nothing_outside_the_project_is_read_or_written() {
    let outside = Folder::with("a.rs", "// elsewhere").and("b.toml", "end = 'elsewhere'");
    let folder = project().and("src/main.rs", "mod linked; mod more { mod a; }");
    symlink(outside.path("a.rs"), folder.path("src/linked.rs")).unwrap();
    for name in ["src/more", "runs", ".devs"] {
        symlink(outside.path(""), folder.path(name)).unwrap();
    }
    let studio = Studio::start(&folder);
    let news = studio.get("/news").1;
    assert!(!news.contains("elsewhere") && news.contains("src/linked.rs: it lies outside"));

    let absolute = outside.path("a.rs").display().to_string();
    let relative = format!("../{}/a.rs", outside.0.path().file_name().unwrap().display());
    for file in ["src/linked.rs", "src/more/a.rs", &absolute, &relative] {
        assert!(studio.edit(&comment_in(file)).is_err(), "{file}");
        assert_eq!(studio.get(&format!("/{file}")).0, 404);
    }
    for name in ["copy", "../copy"] {
        assert!(
            studio.edit_run(".devs/run.toml", &json!({ "kind": "copy", "name": name })).is_err()
        );
    }
    assert!(studio.edit_run("runs/b.toml", &json!({ "kind": "delete" })).is_err());
    let draft = json!({ "label": "", "text": "x", "base": "", "at": 1 });
    assert!(studio.post("/drafts", &json!({ "key": draft })).is_err());
    studio.run(".devs/run.toml").unwrap();
    studio.news_once(|news| news["run"]["phase"] == "refused");
    assert_eq!(outside.0.path().read_dir().unwrap().count(), 2);
    assert_eq!(outside.read("a.rs"), "// elsewhere");
}

#[test]
fn a_browser_is_opened_at_the_address() {
    let folder = project().and_script("browser", "echo \"$1\" > opened");
    let studio = Studio::start_with(&folder, "studio --port 0");
    let address = format!("http://127.0.0.1:{}/?token={}\n", studio.port, studio.token);
    eventually(|| std::fs::read_to_string(folder.path("opened")).ok().filter(|it| *it == address));
}

#[test]
fn it_needs_a_project() {
    Folder::with("notes.txt", "").devs("studio").refuses(&["no Cargo.toml", "devs new"]);
}
