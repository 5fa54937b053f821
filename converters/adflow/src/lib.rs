//! The ADflow converter of boco.
