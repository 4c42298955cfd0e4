/** What is measured and for how long, and the command that runs it. */
package dev.tacit.bench.plan;
