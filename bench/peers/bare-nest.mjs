// The baseline: a Nest route that makes one durable insert, in a process of its own.
import 'reflect-metadata';
import { Body, Controller, Module, Post } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import pg from 'pg';

const pool = new pg.Pool({ connectionString: process.argv[2] });
await pool.query(
  'CREATE TABLE IF NOT EXISTS notes ' +
    '(id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY, body text)',
);

class Notes {
  async add(body) {
    const text = 'INSERT INTO notes (body) VALUES ($1) RETURNING id';
    return (await pool.query({ name: 'add', text, values: [JSON.stringify(body)] })).rows[0];
  }
}
Body()(Notes.prototype, 'add', 0);
Post()(Notes.prototype, 'add', Object.getOwnPropertyDescriptor(Notes.prototype, 'add'));
Controller()(Notes);
class App {}
Module({ controllers: [Notes] })(App);

const app = await NestFactory.create(App, { logger: false });
await app.listen(0, '127.0.0.1');
console.log(await app.getUrl());
