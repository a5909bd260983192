;; The tile product of tiles.ts, two doubles to an instruction. It does the same operations in the
;; same order, so the results are the same to the bit. paired-tile.ts says how to assemble it.
(module
  (import "host" "memory" (memory 0))

  ;; Adds the product of two packed strips to a 4 × 4 tile. Addresses and the stride are in bytes.
  (func (export "tile")
    (param $tile i32) (param $stride i32) (param $left i32) (param $right i32) (param $leftEnd i32)
    ;; $a is one entry of the left strip, twice over. $b0 holds columns 0 and 1 of the right strip,
    ;; and $b2 columns 2 and 3. $sIJ holds the sums for row I, columns J and J + 1.
    (local $a v128) (local $b0 v128) (local $b2 v128)
    (local $s00 v128) (local $s02 v128) (local $s10 v128) (local $s12 v128)
    (local $s20 v128) (local $s22 v128) (local $s30 v128) (local $s32 v128)

    (loop $level
      (local.set $b0 (v128.load offset=0 align=8 (local.get $right)))
      (local.set $b2 (v128.load offset=16 align=8 (local.get $right)))

      (local.set $a (v128.load64_splat offset=0 (local.get $left)))
      (local.set $s00 (f64x2.add (local.get $s00) (f64x2.mul (local.get $a) (local.get $b0))))
      (local.set $s02 (f64x2.add (local.get $s02) (f64x2.mul (local.get $a) (local.get $b2))))

      (local.set $a (v128.load64_splat offset=8 (local.get $left)))
      (local.set $s10 (f64x2.add (local.get $s10) (f64x2.mul (local.get $a) (local.get $b0))))
      (local.set $s12 (f64x2.add (local.get $s12) (f64x2.mul (local.get $a) (local.get $b2))))

      (local.set $a (v128.load64_splat offset=16 (local.get $left)))
      (local.set $s20 (f64x2.add (local.get $s20) (f64x2.mul (local.get $a) (local.get $b0))))
      (local.set $s22 (f64x2.add (local.get $s22) (f64x2.mul (local.get $a) (local.get $b2))))

      (local.set $a (v128.load64_splat offset=24 (local.get $left)))
      (local.set $s30 (f64x2.add (local.get $s30) (f64x2.mul (local.get $a) (local.get $b0))))
      (local.set $s32 (f64x2.add (local.get $s32) (f64x2.mul (local.get $a) (local.get $b2))))

      (local.set $left (i32.add (local.get $left) (i32.const 32)))
      (local.set $right (i32.add (local.get $right) (i32.const 32)))
      (br_if $level (i32.lt_u (local.get $left) (local.get $leftEnd))))

    ;; Add the sums to the tile, a row at a time.
    (v128.store offset=0 align=8 (local.get $tile)
      (f64x2.add (v128.load offset=0 align=8 (local.get $tile)) (local.get $s00)))
    (v128.store offset=16 align=8 (local.get $tile)
      (f64x2.add (v128.load offset=16 align=8 (local.get $tile)) (local.get $s02)))

    (local.set $tile (i32.add (local.get $tile) (local.get $stride)))
    (v128.store offset=0 align=8 (local.get $tile)
      (f64x2.add (v128.load offset=0 align=8 (local.get $tile)) (local.get $s10)))
    (v128.store offset=16 align=8 (local.get $tile)
      (f64x2.add (v128.load offset=16 align=8 (local.get $tile)) (local.get $s12)))

    (local.set $tile (i32.add (local.get $tile) (local.get $stride)))
    (v128.store offset=0 align=8 (local.get $tile)
      (f64x2.add (v128.load offset=0 align=8 (local.get $tile)) (local.get $s20)))
    (v128.store offset=16 align=8 (local.get $tile)
      (f64x2.add (v128.load offset=16 align=8 (local.get $tile)) (local.get $s22)))

    (local.set $tile (i32.add (local.get $tile) (local.get $stride)))
    (v128.store offset=0 align=8 (local.get $tile)
      (f64x2.add (v128.load offset=0 align=8 (local.get $tile)) (local.get $s30)))
    (v128.store offset=16 align=8 (local.get $tile)
      (f64x2.add (v128.load offset=16 align=8 (local.get $tile)) (local.get $s32)))))
