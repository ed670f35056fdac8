//! Which JIT will compile a script: the one that is set when opcache stores it.

use super::ini;

#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    Off,
    Tracing,
    /// Also any setting that we do not know, since its safeguards cover every mode.
    Function,
}

impl Mode {
    pub fn current() -> Self {
        let (Some(mode), Some(buffer)) = (ini::get("opcache.jit"), ini::get("opcache.jit_buffer_size")) else {
            return Self::Off;
        };
        let is_any = |words: &[&str]| words.iter().any(|word| mode.bytes().eq_ignore_ascii_case(word.as_bytes()));
        if matches!(buffer.bytes(), b"" | b"0") || is_any(&["", "0", "off", "no", "false", "disable"]) {
            Self::Off
        } else if is_any(&["1", "on", "yes", "true", "tracing"]) || matches!(mode.bytes(), [.., b'5', b'0'..=b'9']) {
            Self::Tracing
        } else {
            Self::Function
        }
    }
}
