//! SIN, COS, TAN and their inverses, with angles in degrees.
//!
//! The angle is reduced exactly before it becomes a float, so large angles lose nothing.

use super::{NumberError, Outcome, Precision, Units};

impl Precision {
    /// The sine.
    pub fn sine(self, degrees: Units) -> Outcome {
        Ok(self.cut_float(self.float_sine(degrees)))
    }

    /// The cosine.
    pub fn cosine(self, degrees: Units) -> Outcome {
        self.sine(degrees + self.of_whole(90))
    }

    /// The tangent; at a right angle it is a division by zero.
    pub fn tangent(self, degrees: Units) -> Outcome {
        match self.float_sine(degrees + self.of_whole(90)) {
            0.0 => Err(NumberError::DivisionByZero),
            cosine => Ok(self.cut_float(self.float_sine(degrees) / cosine)),
        }
    }

    /// The angle that an inverse function gives for `ratio`, or 0 if it gives none.
    pub(crate) fn angle(self, ratio: Units, inverse: fn(f64) -> f64) -> Units {
        self.cut_float(inverse(self.as_float(ratio)).to_degrees())
    }

    fn float_sine(self, degrees: Units) -> f64 {
        let half_turn = self.of_whole(180);
        let angle = degrees.rem_euclid(2 * half_turn);
        let within_half = angle % half_turn;
        let acute = within_half.min(half_turn - within_half);
        let size = libm::sin(self.as_float(acute).to_radians());
        if angle < half_turn { size } else { -size }
    }

    /// The nudge keeps binary error from cutting SIN(30) to 0.4999.
    fn cut_float(self, number: f64) -> Units {
        (number * self.one() as f64 * (1.0 + 4.0 * f64::EPSILON)) as Units
    }
}
