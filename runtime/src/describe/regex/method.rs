//! The choice between the two textbook methods.

/// A way to turn an automaton into a regex.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Method {
    /// Writes an equation for each state, and solves them by Arden's rule: `x = gx + t` gives
    /// `x = g*t`. Its answer is usually the shorter.
    #[default]
    Equations,
    /// Kleene's recurrence over the paths from `i` to `j` through the first `k` states:
    /// `R(i,j,k+1) = R(i,j,k) | R(i,k+1,k) R(k+1,k+1,k)* R(k+1,j,k)`.
    Paths,
}
