/** The JMH benchmarks, which run in the forked JVMs. May use {@code bench} and {@code catalog}. */
package dev.tacit.bench.jmh;
