/** The JMH benchmarks, which run in the forked JVMs. */
package dev.tacit.bench.jmh;
