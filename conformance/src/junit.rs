//! Writes a report as JUnit XML: a suite for each folder of cases, and a test for each case.

use std::io::{self, Write};

use quick_xml::Writer;
use quick_xml::events::{BytesDecl, BytesText, Event};
use quick_xml::writer::ElementWriter;

use crate::report::{Finding, printable, totals};
use crate::{Outcome, Report};

impl Report<'_> {
    /// Writes the whole document.
    pub fn write_junit(&self, output: impl Write) -> io::Result<()> {
        let mut xml = Writer::new_with_indent(output, b' ', 2);
        xml.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))?;
        let all = summed(xml.create_element("testsuites"), "SMA conformance", &self.findings);
        all.write_inner_content(|xml| {
            for group in self.findings.chunk_by(|a, b| a.case.group() == b.case.group()) {
                summed(xml.create_element("testsuite"), group[0].case.group(), group)
                    .write_inner_content(|xml| {
                        group.iter().try_for_each(|it| write_case(xml, it))
                    })?;
            }
            Ok(())
        })?;
        writeln!(xml.get_mut())?;
        xml.get_mut().flush()
    }
}

fn summed<'a, W: Write>(
    element: ElementWriter<'a, W>,
    name: &str,
    findings: &[Finding],
) -> ElementWriter<'a, W> {
    let [_, failures, skipped] = totals(findings);
    let seconds: f64 = findings.iter().map(|finding| finding.time.as_secs_f64()).sum();
    element.with_attributes([
        ("name", printable(name).as_str()),
        ("tests", findings.len().to_string().as_str()),
        ("failures", failures.to_string().as_str()),
        ("errors", "0"),
        ("skipped", skipped.to_string().as_str()),
        ("time", format!("{seconds:.3}").as_str()),
    ])
}

fn write_case<W: Write>(xml: &mut Writer<W>, finding: &Finding) -> io::Result<()> {
    let element = xml.create_element("testcase").with_attributes([
        ("classname", printable(finding.case.group()).as_str()),
        ("name", printable(&finding.case.to_string()).as_str()),
        ("time", format!("{:.3}", finding.time.as_secs_f64()).as_str()),
    ]);
    let (tag, detail) = match &finding.outcome {
        Outcome::Passed => return element.write_empty().map(drop),
        Outcome::Failed(fault) => ("failure", printable(fault)),
        Outcome::NotApplicable(reason) => ("skipped", printable(reason)),
    };
    element.write_inner_content(|xml| {
        let message = ("message", detail.lines().next().unwrap_or_default());
        let element = xml.create_element(tag).with_attribute(message);
        element.write_text_content(BytesText::new(&detail)).map(drop)
    })?;
    Ok(())
}
