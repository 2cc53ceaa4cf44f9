;; A contract that does whatever it is told, so that a test can aim it at any limit.
(module
  (import "l" "_" (func $put (param i64 i64 i64) (result i64)))
  (import "l" "2" (func $remove (param i64 i64) (result i64)))
  (import "x" "1" (func $emit (param i64 i64) (result i64)))
  (import "x" "3" (func $sequence (result i64)))
  (import "x" "4" (func $now (result i64)))
  (import "b" "e" (func $append (param i64 i64) (result i64)))
  (import "a" "0" (func $require_auth (param i64) (result i64)))

  (global $temporary i64 (i64.const 0))
  (global $persistent i64 (i64.const 1))

  (func (export "put") (param $key i64) (param $value i64) (result i64)
    (call $put (local.get $key) (local.get $value) (global.get $persistent)))

  (func (export "put_temporary") (param $key i64) (param $value i64) (result i64)
    (call $put (local.get $key) (local.get $value) (global.get $temporary)))

  (func (export "remove") (param $key i64) (result i64)
    (call $remove (local.get $key) (global.get $persistent)))

  ;; Emits an event, and returns $result.
  (func (export "emit") (param $topics i64) (param $data i64) (param $result i64) (result i64)
    (drop (call $emit (local.get $topics) (local.get $data)))
    (local.get $result))

  ;; Doubles $bytes until the host stops it.
  (func (export "grow") (param $bytes i64) (result i64)
    (loop $again (result i64)
      (local.set $bytes (call $append (local.get $bytes) (local.get $bytes)))
      (br $again)))

  (func (export "now") (result i64)
    (call $now))

  (func (export "sequence") (result i64)
    (call $sequence))

  (func (export "require_auth") (param $address i64) (result i64)
    (call $require_auth (local.get $address)))

  ;; Built for protocol 28.
  (@custom "contractenvmetav0" "\00\00\00\00\00\00\00\1c\00\00\00\00"))
