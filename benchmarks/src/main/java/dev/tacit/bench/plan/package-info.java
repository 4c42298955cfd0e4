/** The {@code bench} command, and how it has JMH measure a cell. */
package dev.tacit.bench.plan;
