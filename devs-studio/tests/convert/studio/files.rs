//! Following, writing and undoing.

use std::{
    fs,
    os::unix::fs::{PermissionsExt, symlink},
};

use serde_json::{Value, json};

use super::{MODEL, Studio, comment_in, eventually, project};

const DRAFTS: &str = include_str!("../../../samples/drafts-1.json");

#[test]
fn the_picture_follows_the_files_without_a_build() {
    let folder = project().and_script("cargo", "exec sleep 600");
    let studio = Studio::start(&folder);
    let cascade = |news: &Value| news["project"]["cascades"]["crate::model::Shop"].to_string();
    assert!(cascade(&studio.news()).contains(r#"data-name=\"server\""#));
    // As long as before, so only its time tells of the change.
    fs::write(folder.path("src/model.rs"), MODEL.replace("server", "helper")).unwrap();
    studio.news_once(|news| cascade(news).contains(r#"data-name=\"helper\""#));
}

#[test]
fn a_file_that_changed_on_disk_is_never_overwritten() {
    let folder = project();
    let studio = Studio::start(&folder);
    studio.edit(&comment_in("src/model.rs")).unwrap();
    let version = &studio.news()["project"]["version"];
    let theirs = format!("// new, says another editor\n{MODEL}");
    fs::write(folder.path("src/model.rs"), &theirs).unwrap();
    let refusals = [studio.edit_at(version, &comment_in("src/model.rs")), studio.order("undo")];
    assert!(refusals.into_iter().all(|it| it.unwrap_err().contains("changed on disk")));
    assert_eq!(folder.read("src/model.rs"), theirs);
}

#[test]
fn undo_keeps_what_another_editor_changed_elsewhere() {
    let folder = project();
    let studio = Studio::start(&folder);
    studio.edit(&comment_in("src/model.rs")).unwrap();
    fs::write(folder.path("src/model.rs"), format!("// new\n{MODEL}// theirs\n")).unwrap();
    studio.order("undo").unwrap();
    assert_eq!(folder.read("src/model.rs"), format!("{MODEL}// theirs\n"));
}

#[test]
fn undo_and_redo_restore_every_byte() {
    let saved = format!("\u{feff}{}", MODEL.replace('\n', "\r\n"));
    let folder = project().and("src/model.rs", &saved);
    let studio = Studio::start(&folder);
    let mut whole = studio.news()["project"]["files"]["src/model.rs"].take();
    (whole["edit"], whole["text"]) = (json!("replace"), json!(MODEL.replace("0.5,", "0.7,")));
    studio.edit(&whole).unwrap();
    let edited = saved.replace("0.5,", "0.7,");
    assert_eq!(folder.read("src/model.rs"), edited);
    for (command, text) in [("undo", &saved), ("redo", &edited), ("undo", &saved)] {
        studio.order(command).unwrap();
        assert_eq!(folder.read("src/model.rs"), *text);
    }
    assert!(studio.order("undo").unwrap_err().contains("nothing to undo"));
}

#[test]
fn an_edit_of_two_files_is_made_in_both_or_in_neither() {
    let folder = project();
    fs::set_permissions(folder.path("src/model.rs"), fs::Permissions::from_mode(0o444)).unwrap();
    let (studio, main) = (Studio::start(&folder), folder.read("src/main.rs"));
    let rename = json!({ "edit": "rename_model", "model": "crate::model::Shop", "to": "Store" });
    assert!(studio.edit(&rename).unwrap_err().contains("read-only"));
    assert_eq!([folder.read("src/main.rs"), folder.read("src/model.rs")], [&*main, MODEL]);
    assert_eq!(folder.path("src").read_dir().unwrap().count(), 2);
}

#[test]
fn a_link_within_the_project_stays_a_link() {
    let folder = project().and("shared/extra.rs", "").and("src/main.rs", "mod extra;");
    symlink("../shared/extra.rs", folder.path("src/extra.rs")).unwrap();
    Studio::start(&folder).edit(&comment_in("src/extra.rs")).unwrap();
    assert!(folder.path("src/extra.rs").is_symlink());
    assert_eq!(folder.read("shared/extra.rs"), "// new\n");
}

#[test]
fn typed_text_outlives_the_server() {
    let folder = project();
    let drafts = serde_json::from_str::<Value>(DRAFTS).unwrap()["drafts"].take();
    Studio::start(&folder).post("/drafts", &drafts).unwrap();
    assert_eq!(folder.read(".devs/drafts.json"), DRAFTS.trim_end());
    assert_eq!(folder.read(".devs/.gitignore"), "*\n");
    assert_eq!(Studio::start(&folder).get("/drafts").1, drafts.to_string());
}

#[test]
fn a_compiler_error_is_put_on_its_part() {
    let start = MODEL.find("server.served ->").unwrap();
    let call = json!({ "file_name": "src/model.rs", "byte_start": start, "byte_end": start + 6 });
    let span =
        json!({ "is_primary": true, "file_name": "/lib/x.rs", "expansion": { "span": call } });
    let line =
        json!({ "message": { "level": "error", "message": "no such port", "spans": [span] } });
    let folder = project().and_script("cargo", &format!("echo '{line}'; exit 101"));
    let news = Studio::start(&folder).news_once(|news| news["build"]["version"] == 1);
    let problem = &news["build"]["problems"][0];
    assert_eq!(problem["place"]["part"], json!({ "kind": "coupling", "key": 1 }));
    let line = MODEL[..start].lines().count();
    assert_eq!(
        problem["at"],
        json!({ "file": "src/model.rs", "line": line, "from": 12, "to": 18 })
    );
}

#[test]
fn errors_are_not_shown_if_the_source_changed_while_it_was_compiled() {
    let cargo = "[ -e first ] && touch second && sleep 600
        touch first; until [ -e go ]; do sleep 0.05; done; echo 'error: old' >&2; exit 1";
    let folder = project().and_script("cargo", cargo);
    let studio = Studio::start(&folder);
    let await_build = |name| eventually(|| folder.path(name).exists().then_some(()));
    await_build("first");
    studio.edit(&comment_in("src/model.rs")).unwrap();
    fs::write(folder.path("go"), "").unwrap();
    await_build("second");
    assert_eq!(studio.news()["build"]["problems"], json!([]));
}
