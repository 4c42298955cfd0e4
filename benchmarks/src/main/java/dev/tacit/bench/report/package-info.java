/**
 * Turns JMH's JSON into tables, charts and verdicts on the targets. May use {@code bench} and
 * {@code jmh}.
 */
package dev.tacit.bench.report;
