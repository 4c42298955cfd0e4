/**
 * The {@code bench} command, and how it has JMH measure a cell. May use all other packages of the
 * benchmarks.
 */
package dev.tacit.bench.plan;
