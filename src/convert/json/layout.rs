//! Indented JSON with each edge on one line.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::ser::Formatter;

/// The nesting of an edge: document, content, list, outline, contours, contour, edges, edge.
const EDGE_DEPTH: usize = 8;

pub(super) fn to_string(form: &impl Serialize) -> String {
    let mut json = Vec::new();
    let mut serializer = serde_json::Serializer::with_formatter(&mut json, Layout { depth: 0 });
    form.serialize(&mut serializer)
        .expect("the forms have only string keys, and memory takes any write");
    json.push(b'\n');
    String::from_utf8(json).expect("JSON is UTF-8")
}

struct Layout {
    depth: usize,
}

impl Layout {
    fn open(&mut self, writer: &mut (impl Write + ?Sized), bracket: &str) -> io::Result<()> {
        self.depth += 1;
        writer.write_all(bracket.as_bytes())
    }

    fn close(&mut self, writer: &mut (impl Write + ?Sized), bracket: &str) -> io::Result<()> {
        self.depth -= 1;
        match self.depth + 1 {
            EDGE_DEPTH.. => write!(writer, "{bracket}"),
            _ => write!(writer, "\n{:1$}{bracket}", "", self.depth),
        }
    }

    fn item(&self, writer: &mut (impl Write + ?Sized), first: bool) -> io::Result<()> {
        match self.depth {
            EDGE_DEPTH.. => write!(writer, "{}", if first { "" } else { ", " }),
            depth => write!(writer, "{}\n{:depth$}", if first { "" } else { "," }, ""),
        }
    }
}

impl Formatter for Layout {
    fn begin_array<W: Write + ?Sized>(&mut self, writer: &mut W) -> io::Result<()> {
        self.open(writer, "[")
    }

    fn end_array<W: Write + ?Sized>(&mut self, writer: &mut W) -> io::Result<()> {
        self.close(writer, "]")
    }

    fn begin_array_value<W: Write + ?Sized>(
        &mut self,
        writer: &mut W,
        first: bool,
    ) -> io::Result<()> {
        self.item(writer, first)
    }

    fn begin_object<W: Write + ?Sized>(&mut self, writer: &mut W) -> io::Result<()> {
        self.open(writer, "{")
    }

    fn end_object<W: Write + ?Sized>(&mut self, writer: &mut W) -> io::Result<()> {
        self.close(writer, "}")
    }

    fn begin_object_key<W: Write + ?Sized>(
        &mut self,
        writer: &mut W,
        first: bool,
    ) -> io::Result<()> {
        self.item(writer, first)
    }

    fn begin_object_value<W: Write + ?Sized>(&mut self, writer: &mut W) -> io::Result<()> {
        writer.write_all(b": ")
    }
}
