//! What `--check-ties --json` prints.

use devs_core::ties::{Tie, Verdict};
use devs_engine::{results::Value, settings::Plan, version::FORMAT_VERSION};
use serde_json::json;

use super::Checked;

pub(super) fn of(plan: &Plan, Checked { report, runs, id }: &Checked) -> String {
    let verdict = match report.verdict {
        Verdict::NoTie => "no_tie",
        Verdict::NoneMattered => "none_mattered",
        Verdict::Mattered => "mattered",
        Verdict::NothingToCompare => "nothing_to_compare",
        _ => "unrepeatable",
    };
    let run = matches!(report.verdict, Verdict::Mattered | Verdict::Unrepeatable).then(
        || json!({"replication": id.replication, "parameters": plan.settings.swept(id.point)}),
    );
    let statistics = report.statistics.iter().map(|moved| {
        json!({
            "name": moved.name,
            "declared": Value::from(&moved.declared),
            "other": Value::from(&moved.other),
            "change": moved.change(),
            "order": moved.order.to_string(),
            "orders": moved.orders,
        })
    });
    let outputs = report.outputs.iter().map(|moved| {
        json!({
            "port": moved.port,
            "declared_count": moved.declared_count,
            "other_count": moved.other_count,
            "times": moved.times,
            "time": moved.time.to_string(),
            "declared": moved.declared,
            "other": moved.other,
            "order": moved.order.to_string(),
            "orders": moved.orders,
        })
    });
    let failures = report.failures.iter();
    let failures = failures.map(|it| json!({"order": it.order.to_string(), "message": it.message}));
    let all = json!({
        "format": "devs-ties",
        "version": FORMAT_VERSION,
        "settings": plan.settings,
        "verdict": verdict,
        "runs": runs,
        "run": run,
        "ties": report.ties,
        "orders": report.orders,
        "orders_that_differ": report.orders_that_differ,
        "statistics_compared": report.statistics_compared,
        "outputs_compared": report.outputs_compared,
        "outputs_cut_at": report.outputs_cut_at.map(|time| time.to_string()),
        "statistics": Vec::from_iter(statistics),
        "outputs": Vec::from_iter(outputs),
        "failures": Vec::from_iter(failures),
        "rounded": report.rounded,
        "opaque": report.opaque,
        "first": report.first.as_ref().map(tie),
    });
    format!("{all:#}\n")
}

fn tie(tie: &Tie) -> serde_json::Value {
    let pin = tie.pin.as_ref();
    json!({
        "time": tie.time.to_string(),
        "seconds": tie.time.as_secs_f64(),
        "components": tie.components,
        "ports": tie.ports,
        "select": pin.map(|pin| json!({"model": pin.model, "rule": pin.rule, "opposite": pin.opposite})),
        "order": tie.order.to_string(),
    })
}
