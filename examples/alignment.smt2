; The first offset past 1000 that is 5 after a multiple of 64 and in the last third of a 4099-block.
(set-logic QF_LIA)
(declare-const offset Int)
(define-fun past ((x Int) (start Int)) Bool (not (<= x start)))
(assert (past offset 1000))
(assert (let ((place (mod offset 4099))) (and (= (mod offset 64) 5) (> (* 3 place) (* 2 4099)))))
(minimize offset)
(check-sat)
(get-model)
