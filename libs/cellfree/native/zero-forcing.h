// Theta of zero-forcing, for uncorrelated fading and pilots by index. See KernelTask in kernel.ts.
#pragma once
#include <string.h>

#include "fading.h"
#include "guard.h"
#include "task.h"

namespace {
namespace zero_forcing {

// Rows are worked on in blocks that stay in the cache.
constexpr int kBlockRows = 32;
// Single precision loses about this factor, of its 1e-7, where a user is nearly in the span of the
// others: it is the user's squared length over that of its part outside that span.
constexpr float kMostInflation = 256;

// The matrices of one batch. Sizes are padded with zeros to whole register blocks.
struct Workspace {
  int rows, users;
  // Not a power of two, so that a column does not crowd into a few cache sets.
  size_t stride;
  Complex *channel, *gram, *upper, *inverse;
  Floats* sums;
  size_t bytes = 0, zeroed_bytes;
  Wide *wide_columns, *wide_upper;

  Workspace(const Task& task, void* memory)
      : rows((task.rows + 1) / 2 * 2),
        users((task.users + kWide - 1) / kWide * kWide),
        stride(users + 1) {
    auto take = [&](auto*& pointer, size_t count) {
      pointer = reinterpret_cast<decltype(+pointer)>(uintptr_t(memory) + bytes);
      bytes += count * sizeof(*pointer);
    };
    take(channel, rows * stride);
    take(gram, users * stride);
    take(upper, users * stride);
    take(inverse, size_t(users) * users);
    take(sums, size_t(rows) * users);
    zeroed_bytes = bytes;
    take(wide_columns, size_t(task.rows) * task.users);
    take(wide_upper, size_t(task.users) * task.users);
  }

  // The inverse is stored in panels of kWide columns, in the order that it is read.
  Complex& Inverse(int row, int column) const {
    return inverse[(size_t(column / kWide) * users + row) * kWide + column % kWide];
  }
};

// Adds `count` rows to the lower triangle of GᴴG. Each sum runs through the rows in order, so its
// bits do not depend on the blocking.
NOINLINE void AddToGram(const Workspace& w, const Complex* block, int count, bool first) {
  for (int i = 0; i < w.users; i += kWide) {
    for (int j = 0; j < i + kWide; j += 2) {
      Complex* out = w.gram + i * w.stride + j;
      Floats re[kWide][2], im[kWide][2];
      UNROLL for (int a = 0; a < kWide; a++) UNROLL for (int b = 0; b < 2; b++) {
        re[a][b] = first ? Floats{} : out[a * w.stride + b].re;
        im[a][b] = first ? Floats{} : out[a * w.stride + b].im;
      }
      const Complex* row = block;
      for (int r = 0; r < count; r++, row += w.stride) {
        UNROLL for (int a = 0; a < kWide; a++) UNROLL for (int b = 0; b < 2; b++) {
          const Complex &x = row[i + a], &y = row[j + b];
          re[a][b] = Fma(x.im, y.im, Fma(x.re, y.re, re[a][b]));
          im[a][b] = Fnma(x.im, y.re, Fma(x.re, y.im, im[a][b]));
        }
      }
      UNROLL for (int a = 0; a < kWide; a++) UNROLL for (int b = 0; b < 2; b++) {
        out[a * w.stride + b] = {re[a][b], im[a][b]};
      }
    }
  }
}

NOINLINE void DrawChannel(const Task& task, const Workspace& w, Generator& state) {
  for (int start = 0; start < task.rows; start += kBlockRows) {
    const int end = start + kBlockRows < task.rows ? start + kBlockRows : task.rows;
    Generator generator = state;
    for (int r = start; r < end; r++) {
      DrawRow(generator, task.deviations + size_t(r) * task.users, task.users, task.pilots,
              w.channel + r * w.stride);
    }
    state = generator;
    AddToGram(w, w.channel + start * w.stride, end - start, start == 0);
  }
}

// With gram = LLᴴ and U = L⁻ᴴ, the inverse is UUᴴ. Returns the lanes in which it can be trusted.
NOINLINE Ints InvertGram(const Workspace& w, int users) {
  auto lower = [&](int i) { return w.gram + i * w.stride; };
  auto upper = [&](int i) { return w.upper + i * w.stride; };
  for (int j = 0; j < users; j++) {
    const Floats scale = 1.0f / Sqrt(lower(j)[j].re - Dot(lower(j), lower(j), j).re);
    upper(j)[j] = {scale, Floats{}};
    for (int i = j + 1; i < users; i++) {
      const Complex known = Dot(lower(i), lower(j), j);
      lower(i)[j] = {(lower(i)[j].re - known.re) * scale, (lower(i)[j].im - known.im) * scale};
    }
    for (int i = 0; i < j; i++) {
      const Complex known = Dot(upper(i) + i, lower(j) + i, j - i);
      upper(i)[j] = {known.re * -scale, known.im * -scale};
    }
  }
  Ints trusted = ~Ints{};
  for (int i = 0; i < users; i++) {
    for (int j = 0; j <= i; j++) {
      const Complex value = Dot(upper(i) + i, upper(j) + i, users - i);
      w.Inverse(j, i) = {value.re, -value.im};
      w.Inverse(i, j) = value;
    }
    trusted &= w.Inverse(i, i).re * lower(i)[i].re <= kMostInflation;
  }
  return trusted;
}

// Adds |G·inverse|² to the sums, in the lanes of `mask`.
NOINLINE void AddPrecoder(const Workspace& w, int users, Ints mask) {
  for (int start = 0; start < w.rows; start += kBlockRows) {
    const int end = start + kBlockRows < w.rows ? start + kBlockRows : w.rows;
    for (int k = 0; k < w.users; k += kWide) {
      for (int r = start; r < end; r += 2) {
        const Complex *rows = w.channel + r * w.stride, *panel = &w.Inverse(0, k);
        Floats re[kWide][2] = {}, im[kWide][2] = {};
        for (int t = 0; t < users; t++, panel += kWide) {
          UNROLL for (int a = 0; a < kWide; a++) UNROLL for (int b = 0; b < 2; b++) {
            const Complex &x = panel[a], &y = rows[b * w.stride + t];
            re[a][b] = Fnma(x.im, y.im, Fma(x.re, y.re, re[a][b]));
            im[a][b] = Fma(x.im, y.re, Fma(x.re, y.im, im[a][b]));
          }
        }
        UNROLL for (int a = 0; a < kWide; a++) UNROLL for (int b = 0; b < 2; b++) {
          const Floats power = Fma(re[a][b], re[a][b], im[a][b] * im[a][b]);
          w.sums[size_t(r + b) * w.users + k + a] += Select(mask, power, Floats{});
        }
      }
    }
  }
}

// Redoes the lanes of `mask` in double precision. Discarding them would bias theta.
void AddPrecoderInDouble(const Task& task, const Workspace& w, Ints mask) {
  for (int half = 0; half < 2; half++) {
    if (!HasLane(mask, half)) continue;
    for (int r = 0; r < task.rows; r++) {
      for (int k = 0; k < task.users; k++) {
        w.wide_columns[size_t(k) * task.rows + r] = Widen(w.channel[r * w.stride + k], half);
      }
    }
    PrecodeInDouble(w.wide_columns, w.wide_upper, task.rows, task.users);
    for (int lane = 0; lane < kHalf; lane++) {
      if (!mask[half * kHalf + lane]) continue;
      for (int k = 0; k < task.users; k++) {
        for (int r = 0; r < task.rows; r++) {
          const Wide& b = w.wide_columns[size_t(k) * task.rows + r];
          const double power = b.re[lane] * b.re[lane] + b.im[lane] * b.im[lane];
          w.sums[size_t(r) * w.users + k][half * kHalf + lane] += float(power);
        }
      }
    }
  }
}

// Lane by lane, in an order that does not depend on the width.
void MoveSumsToTotals(const Task& task, const Workspace& w) {
  for (int r = 0; r < task.rows; r++) {
    for (int k = 0; k < task.users; k++) {
      Floats& sum = w.sums[size_t(r) * w.users + k];
      double total = task.totals[size_t(r) * task.users + k];
      for (int lane = 0; lane < kWidth; lane++) total += sum[lane];
      task.totals[size_t(r) * task.users + k] = total;
      sum = Floats{};
    }
  }
}

size_t WorkspaceBytes(const Task& task) { return Workspace(task, nullptr).bytes; }

void Accumulate(const Task& task, void* memory) {
  const Workspace w(task, memory);
  memset(memory, 0, w.zeroed_bytes);
  for (int first = 0; first < kLanes; first += kWidth) {
    Generator generator = LoadLanes(task.lanes, first);
    for (Ints realization = CountFrom(first); realization[0] < task.realizations; realization += kLanes) {
      const Ints wanted = realization < task.realizations;
      DrawChannel(task, w, generator);
      const Ints trusted = InvertGram(w, task.users);
      AddPrecoder(w, task.users, wanted & trusted);
      AddPrecoderInDouble(task, w, wanted & ~trusted);
    }
    StoreLanes(generator, task.lanes, first);
    MoveSumsToTotals(task, w);
  }
}

}  // namespace zero_forcing
}  // namespace
