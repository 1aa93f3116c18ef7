//! Reads a run file: TOML, or the settings that a JSON result or a journal records.

use std::path::Path;

use devs_core::description::Variable;
use devs_engine::{
    settings::{Choice, Given, Key, Origin, Request, Scenarios},
    version::check_version,
};
use devs_files::{
    Content, Limits, Node,
    error::{Error, Result, quote, unknown},
    is_stdin, read_text,
};

use crate::flags;

/// A result of a large sweep is long, and tools may put it on one line.
const LIMITS: Limits = Limits { file: 256 << 20, line: 16 << 20 };

/// The model's `parameters` may also stand outside `[parameters]`.
pub(crate) fn read(path: &Path, parameters: &[Variable]) -> Result<Request> {
    let text = read_text(path, LIMITS)?.noting_guess(path);
    if text.trim().is_empty() {
        return Err(Error::in_file(path, "the file is empty"));
    }
    if text.trim_start().starts_with('{') {
        return read_json(path, &text, parameters);
    }
    let root = Node::from_toml(path, &text)?;
    Reader { path, parameters, request: Request::default() }.read(root)
}

/// Reads JSON with the keys of a run file, or with those under `settings`.
pub(crate) fn read_json(path: &Path, text: &str, parameters: &[Variable]) -> Result<Request> {
    let mut root = Node::from_json(path, text, 1)?;
    if let Content::Table(fields) = &mut root.content
        && fields.iter().any(|(key, _)| key == "format")
        && let Some(settings) = fields.iter().position(|(key, _)| key == "settings")
    {
        let settings = fields.swap_remove(settings).1;
        for (_, version) in fields.drain(..).filter(|(key, _)| key == "version") {
            let line = version.line;
            check_version(&version.into_text()).map_err(|why| Error::at_line(path, line, why))?;
        }
        root = settings;
    }
    Reader { path, parameters, request: Request::default() }.read(root)
}

/// The names under `[parameters]` and `[sweep]`, and in the first of the scenarios.
fn names_in_tables(fields: &[(String, Node)]) -> Vec<String> {
    let mut names = Vec::new();
    for (key, node) in fields {
        let table = match (&**key, &node.content) {
            ("parameters" | "sweep", _) => Some(node),
            ("scenarios", Content::List(rows)) => rows.first(),
            _ => None,
        };
        if let Some(Node { content: Content::Table(entries), .. }) = table {
            names.extend(entries.iter().map(|(name, _)| name.clone()));
        }
    }
    names
}

/// `name=value,..`, where TOML has made a table of each dot in a name.
fn assignments(prefix: &str, entries: Vec<(String, Node)>) -> String {
    let assignment = |(name, node): (String, Node)| match node.content {
        Content::Table(inner) => assignments(&format!("{prefix}{name}."), inner),
        _ => format!("{prefix}{name}={}", node.into_text()),
    };
    entries.into_iter().map(assignment).collect::<Vec<_>>().join(",")
}

struct Reader<'a> {
    path: &'a Path,
    parameters: &'a [Variable],
    request: Request,
}

impl Reader<'_> {
    fn read(mut self, root: Node) -> Result<Request> {
        let mut fields = self.fields("settings", root)?;
        // A later version may have keys that this one does not know.
        fields.sort_by_key(|(key, _)| key != "version");
        let tabled = names_in_tables(&fields);
        for (key, node) in fields {
            self.field(&key, node, tabled.contains(&key))?;
        }
        Ok(self.request)
    }

    /// A name may be both a parameter's and a setting's. It then means the parameter, unless that
    /// `is_in_table` already, as in a result, or the first release had the setting.
    fn field(&mut self, name: &str, node: Node, is_in_table: bool) -> Result<()> {
        let origin = self.origin(&node);
        let is_parameter = self.parameters.iter().any(|known| known.name == name);
        let is_setting = |key: &Key| key.is_original() || !is_parameter || is_in_table;
        if let Some(key) = Key::named(name).filter(is_setting) {
            return self.setting(key, name, node);
        }
        match &*name.to_lowercase() {
            "version" => check_version(&node.into_text()).map_err(|why| origin.error(why)),
            "parameters" => {
                let mut fields = self.parameters_in(name, node)?.into_iter();
                fields.try_for_each(|(name, node)| self.set(&name, node))
            }
            "sweep" => {
                let mut fields = self.parameters_in(name, node)?.into_iter();
                fields.try_for_each(|(name, node)| self.sweep(&name, node))
            }
            _ if is_parameter => self.set(name, node),
            _ if let Some(flag) = flags::named(name) => Err(origin.error(format!(
                "`{name}` is no key of a run file; give {flag} on the command line"
            ))),
            _ => {
                let settings = Key::NAMES.iter().map(|(name, _)| *name);
                let parameters = self.parameters.iter().map(|known| &*known.name);
                let known = settings.chain(["version", "parameters", "sweep"]).chain(parameters);
                Err(origin.error(unknown("key", name, known)))
            }
        }
    }

    fn setting(&mut self, key: Key, name: &str, node: Node) -> Result<()> {
        let origin = self.origin(&node);
        let mut text = match node.content {
            Content::Text(text) => text,
            Content::Null => return Ok(()),
            Content::List(rows) if key == Key::Scenarios => {
                self.request.scenarios = Some(Scenarios::of_tables(rows, self.path, origin)?);
                return Ok(());
            }
            Content::List(items) if key.takes_list() => {
                items.into_iter().map(Node::into_text).collect::<Vec<_>>().join(",")
            }
            Content::Table(targets) if key == Key::Precision => assignments("", targets),
            _ => return Err(origin.error(format!("{} takes one value", quote(name)))),
        };
        if key.names_file() && text != "-" && !is_stdin(self.path) {
            let folder = self.path.parent().unwrap_or(Path::new(""));
            text = folder.join(text).to_string_lossy().into_owned();
        }
        if key == Key::Scenarios {
            self.request.scenarios =
                Some(Scenarios::read(text.as_ref(), self.parameters, &origin)?);
        }
        match self.request.settings.insert(key, Given::new(text, &origin)) {
            Some(_) => Err(origin.error(format!("{} is given twice", quote(name)))),
            None => Ok(()),
        }
    }

    fn set(&mut self, name: &str, node: Node) -> Result<()> {
        let origin = self.origin(&node);
        self.request.choose(name, Choice::Set(self.given(node)), &origin)
    }

    fn sweep(&mut self, name: &str, node: Node) -> Result<()> {
        let origin = self.origin(&node);
        let values = match node.content {
            Content::List(values) => values,
            Content::Text(ref range) if range.contains("..") => vec![node],
            _ => {
                return Err(origin.error(format!(
                    "the sweep of {} needs a list, such as [1, 2, 3], or a range, such as \"1..3\"",
                    quote(name)
                )));
            }
        };
        let values = values.into_iter().map(|value| self.given(value)).collect();
        self.request.choose(name, Choice::Swept(values), &origin)
    }

    /// The entries of `[parameters]` or `[sweep]`, which take in every line below them.
    fn parameters_in(&self, table: &str, node: Node) -> Result<Vec<(String, Node)>> {
        let fields = self.fields(table, node)?;
        let is_misplaced = |name: &str| {
            let is_setting = Key::named(name).is_some() || name == "version";
            is_setting && !self.parameters.iter().any(|known| known.name == name)
        };
        match fields.iter().find(|(name, _)| is_misplaced(name)) {
            Some((name, node)) => Err(self.origin(node).error(format!(
                "{} is a setting and no parameter; settings go above `[{table}]`",
                quote(name)
            ))),
            None => Ok(fields),
        }
    }

    fn fields(&self, name: &str, node: Node) -> Result<Vec<(String, Node)>> {
        match node.content {
            Content::Table(fields) => Ok(fields),
            _ => Err(self.origin(&node).error(format!("{} must be a table", quote(name)))),
        }
    }

    fn given(&self, node: Node) -> Given {
        Given { origin: self.origin(&node), text: node.into_text() }
    }

    fn origin(&self, node: &Node) -> Origin {
        Origin::File(self.path.to_owned(), node.line)
    }
}
