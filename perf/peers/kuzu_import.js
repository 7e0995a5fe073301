// Imports two tables into Kuzu: node kuzu_import.js PACKAGE THREADS DATABASE VERTICES EDGES
//
// DATABASE is a new path, or ":memory:". The time runs from opening it to the end of the second COPY, which on disk
// includes a checkpoint.
"use strict";
const [folder, threads, path, vertices, edges] = process.argv.slice(2);
const kuzu = require(folder);

async function main() {
    const began = process.hrtime.bigint();
    const database = new kuzu.Database(path);
    const connection = new kuzu.Connection(database, Number(threads));
    await connection.query("CREATE NODE TABLE Vertex(id INT64, PRIMARY KEY(id))");
    await connection.query("CREATE REL TABLE Edge(FROM Vertex TO Vertex)");
    await connection.query(`COPY Vertex FROM ${JSON.stringify(vertices)} (header=true)`);
    await connection.query(`COPY Edge FROM ${JSON.stringify(edges)} (header=true)`);
    console.log(`seconds: ${Number(process.hrtime.bigint() - began) / 1e9}`);
    for (const [name, pattern] of [["vertices", "(:Vertex)"], ["edges", "()-[:Edge]->()"]]) {
        const result = await connection.query(`MATCH ${pattern} RETURN count(*) AS n`);
        console.log(`${name}: ${(await result.getAll())[0].n}`);
    }
}

main().then(() => process.exit(0), (trouble) => {
    console.error(trouble.message);
    process.exit(1);
});
