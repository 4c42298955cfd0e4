/** The core structures on other STMs. */
package dev.tacit.bench.peers;
