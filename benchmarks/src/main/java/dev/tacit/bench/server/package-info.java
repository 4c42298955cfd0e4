/**
 * What a server's threads do: answer requests, and take tasks from a queue. May use {@code bench}
 * and {@code apps}.
 */
package dev.tacit.bench.server;
