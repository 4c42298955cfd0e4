/** Turns JMH's JSON into tables, charts and verdicts on the targets. */
package dev.tacit.bench.report;
