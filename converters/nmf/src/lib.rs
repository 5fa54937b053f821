//! The Neutral Map File converter of boco.
