//! Where the debugger's panes go. The matrices get the spare room, and a narrow
//! window drops panes.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};

use super::value::Exhibit;
use super::{block, value};
use crate::tui::Theme;
use crate::tui::state::work::{Focus, Work};

/// An empty rectangle is a pane that is not shown. Pivots and operations shrink
/// to one line each.
#[derive(Clone, Copy, Default)]
pub struct Regions {
    pub listing: Rect,
    pub block: Rect,
    pub value: Rect,
    pub calls: Rect,
    pub pivots: Rect,
    pub operations: Rect,
    pub names: Rect,
}

const STRIP_HEIGHT: u16 = 6;
const NARROWEST_TWO_COLUMNS: u16 = 60;

impl Regions {
    pub fn of(work: &Work, body: Rect, theme: Theme) -> Self {
        Self::around(&value::exhibit(work, theme), work, body, theme)
    }

    /// The same, for a caller that has the value pane's contents already.
    pub(super) fn around(exhibit: &Exhibit, work: &Work, body: Rect, theme: Theme) -> Self {
        let mut regions = Self::default();
        if body.width < NARROWEST_TWO_COLUMNS {
            let listing_height = if work.is_finished() {
                0
            } else {
                (body.height / 2).min(12)
            };
            let [listing, matrix] = Layout::vertical([Length(listing_height), Fill(1)]).areas(body);
            regions.listing = listing;
            *(if exhibit.is_empty() {
                &mut regions.block
            } else {
                &mut regions.value
            }) = matrix;
            return regions;
        }
        // The choice depends on the whole matrix, not the current block, so
        // that the panes stay put while stepping.
        let order = work.view.frames[0].call.order as u16;
        let wanted = if order >= 8 { 17 } else { 12 };
        let left_width = (body.width * 3 / 10).clamp(33, 44);
        let has_strip = body.height >= wanted + STRIP_HEIGHT;
        let strip_height = if has_strip {
            STRIP_HEIGHT
        } else {
            2.min(body.height / 5)
        };
        let [main, strip] = Layout::vertical([Fill(1), Length(strip_height)]).areas(body);
        let is_result = work.is_finished() && work.focus == Focus::Listing;
        let [mut left, right] =
            Layout::horizontal([Length(if is_result { 0 } else { left_width }), Fill(1)])
                .areas(main);
        if has_strip {
            let [calls, pivots, operations] = Layout::horizontal([
                Length(if is_result { 0 } else { left_width }),
                Fill(1),
                Fill(1),
            ])
            .areas(strip);
            regions.pivots = pivots;
            regions.operations = operations;
            left = left.union(calls);
        } else {
            [regions.pivots, regions.operations] = Layout::vertical([Length(1); 2]).areas(strip);
        }
        regions.share_left(work, left, has_strip);
        regions.share_right(exhibit, work, right, theme);
        regions
    }

    fn share_left(&mut self, work: &Work, left: Rect, has_strip: bool) {
        if left.height >= 36 {
            [self.listing, self.names, self.calls] =
                Layout::vertical([Fill(5), Fill(4), Fill(4)]).areas(left);
            return;
        }
        let lower_height = match work.focus {
            Focus::Listing if has_strip => STRIP_HEIGHT.max(left.height.saturating_sub(16)),
            Focus::Listing => Some(left.height.saturating_sub(12))
                .filter(|&height| height >= 4)
                .unwrap_or(0),
            _ => left.height * 3 / 5,
        };
        let [listing, lower] = Layout::vertical([Fill(1), Length(lower_height)]).areas(left);
        self.listing = listing;
        *(if work.focus == Focus::Values {
            &mut self.names
        } else {
            &mut self.calls
        }) = lower;
    }

    fn share_right(&mut self, exhibit: &Exhibit, work: &Work, right: Rect, theme: Theme) {
        if exhibit.is_empty() {
            self.block = right;
            return;
        }
        let (block_width, block_height) = block::size(work, theme, right);
        let is_wide = right.width >= 64
            && (work.is_finished() || block_width <= right.width / 3 && right.height < 24);
        if !is_wide {
            let height = block_height
                .max(right.height / 3)
                .min(right.height - (right.height * 2 / 5).min(6).max(right.height / 3));
            let height = if block_height > right.height {
                right.height * 3 / 5
            } else {
                height
            };
            [self.block, self.value] = Layout::vertical([Length(height), Fill(1)]).areas(right);
            return;
        }
        let width = if block_height > right.height {
            right.width / 3
        } else {
            block_width.clamp(20, right.width / 2)
        };
        [self.block, self.value] = Layout::horizontal([Length(width), Fill(1)]).areas(right);
        // The result matters more than the matrix that it came from.
        if !exhibit.is_exact(theme, self.value) && exhibit.is_exact(theme, right) {
            self.block = Rect::default();
            self.value = right;
        }
    }
}
