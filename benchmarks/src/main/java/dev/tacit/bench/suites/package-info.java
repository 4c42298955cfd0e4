/** What is measured: each suite's figures and targets. */
package dev.tacit.bench.suites;
