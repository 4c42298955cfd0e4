/** The core structures on other STMs. May use {@code core}. */
package dev.tacit.bench.peers;
