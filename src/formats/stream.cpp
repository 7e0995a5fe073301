#include "formats/stream.hpp"

#include <iconv.h>
#include <zlib.h>
#include <zstd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <new>
#include <vector>

namespace gdi::formats {
namespace {

class FileStream final : public Stream {
public:
    FileStream(File& file, uint64_t offset, Meter meter) : file_(file), offset_(offset), meter_(meter) {}

    Status read(std::span<char> to, size_t& got) override {
        Status status = file_.read(offset_, to, got);
        offset_ += got;
        meter_.reach(offset_);
        return status;
    }

private:
    File& file_;
    uint64_t offset_;
    Meter meter_;
};

// Turns one stream into another, a step at a time.
class Filter : public Stream {
public:
    explicit Filter(std::unique_ptr<Stream> source) : source_(std::move(source)) {}
    Filter(const Filter&) = delete;
    Filter& operator=(const Filter&) = delete;

    Status read(std::span<char> to, size_t& got) final {
        std::span<char> room = to;
        Status status = fill(room);
        got = to.size() - room.size();
        return status;
    }

private:
    // Shortens both by what it used. Does nothing when it needs more input. `out` has room for any one character.
    virtual Status step(std::span<char>& in, std::span<char>& out) = 0;
    // Whether the input may end here, with `unused` bytes left.
    virtual Status at_end(size_t unused) const = 0;

    Status fill(std::span<char>& room) {
        while (!room.empty()) {
            if (made_.empty() && !done_) make();
            if (made_.empty() && done_) return failure_;
            const size_t count = std::min(room.size(), made_.size());
            std::copy_n(made_.begin(), count, room.begin());
            made_ = made_.subspan(count);
            room = room.subspan(count);
        }
        return {};
    }

    void make() {
        const size_t before = unused_.size();
        std::span<char> out = output_;
        failure_ = step(unused_, out);
        made_ = std::span(output_).first(output_.size() - out.size());
        done_ = !failure_.ok();
        if (done_ || !made_.empty() || unused_.size() != before) return;
        if (source_ended_) {
            failure_ = source_failure_.ok() ? at_end(unused_.size()) : source_failure_;
            done_ = true;
        } else {
            fetch();
        }
    }

    void fetch() {
        if (!unused_.empty()) std::memmove(input_.data(), unused_.data(), unused_.size());
        const std::span<char> room = std::span(input_).subspan(unused_.size());
        size_t got = 0;
        source_failure_ = source_->read(room, got);
        source_ended_ = got < room.size() || !source_failure_.ok();
        unused_ = std::span(input_).first(unused_.size() + got);
    }

    static constexpr size_t kBlock = size_t{64} << 10;

    std::unique_ptr<Stream> source_;
    std::vector<char> input_ = std::vector<char>(kBlock);
    std::vector<char> output_ = std::vector<char>(kBlock);
    std::span<char> unused_;
    std::span<char> made_;
    bool source_ended_ = false;
    bool done_ = false;
    Status source_failure_;
    Status failure_;
};

Status cut_short(std::string_view what) {
    return error(GDI_ERROR_FILE_FORMAT, "the {} data ends too early; the file is incomplete", what);
}

class GzipFilter final : public Filter {
public:
    explicit GzipFilter(std::unique_ptr<Stream> source) : Filter(std::move(source)) {
        constexpr int kWithGzipHeader = 16;
        if (inflateInit2(&state_, MAX_WBITS + kWithGzipHeader) != Z_OK) throw std::bad_alloc();
    }
    ~GzipFilter() override { inflateEnd(&state_); }

private:
    Status step(std::span<char>& in, std::span<char>& out) override {
        // A file may hold several members, and tape-style padding after them.
        while (between_members_ && !in.empty() && in[0] == '\0') in = in.subspan(1);
        if (between_members_ && in.empty()) return {};
        state_.next_in = reinterpret_cast<Bytef*>(in.data());
        state_.avail_in = static_cast<uInt>(in.size());
        state_.next_out = reinterpret_cast<Bytef*>(out.data());
        state_.avail_out = static_cast<uInt>(out.size());
        const int result = inflate(&state_, Z_NO_FLUSH);
        in = in.last(state_.avail_in);
        out = out.last(state_.avail_out);
        between_members_ = result == Z_STREAM_END;
        if (between_members_) inflateReset(&state_);
        if (between_members_ || result == Z_OK || result == Z_BUF_ERROR) return {};
        return error(GDI_ERROR_FILE_FORMAT, "the gzip data is damaged ({})",
                     state_.msg != nullptr ? state_.msg : zError(result));
    }
    Status at_end(size_t /*unused*/) const override { return between_members_ ? Status() : cut_short("gzip"); }

    z_stream state_{};
    bool between_members_ = true;
};

class ZstdFilter final : public Filter {
public:
    explicit ZstdFilter(std::unique_ptr<Stream> source) : Filter(std::move(source)) {
        if (state_ == nullptr) throw std::bad_alloc();
    }
    ~ZstdFilter() override { ZSTD_freeDStream(state_); }

private:
    Status step(std::span<char>& in, std::span<char>& out) override {
        if (between_frames_ && in.empty()) return {};
        ZSTD_inBuffer from{in.data(), in.size(), 0};
        ZSTD_outBuffer to{out.data(), out.size(), 0};
        const size_t result = ZSTD_decompressStream(state_, &to, &from);
        if (ZSTD_isError(result) != 0) {
            return error(GDI_ERROR_FILE_FORMAT, "the zstd data cannot be read ({})", ZSTD_getErrorName(result));
        }
        in = in.subspan(from.pos);
        out = out.subspan(to.pos);
        between_frames_ = result == 0;
        return {};
    }
    Status at_end(size_t /*unused*/) const override { return between_frames_ ? Status() : cut_short("zstd"); }

    ZSTD_DStream* state_ = ZSTD_createDStream();
    bool between_frames_ = true;
};

class Converter {
public:
    explicit Converter(const std::string& encoding) : state_(iconv_open("UTF-8", encoding.c_str())) {}
    Converter(const Converter&) = delete;
    Converter& operator=(const Converter&) = delete;
    ~Converter() {
        if (valid()) iconv_close(state_);
    }

    bool valid() const { return reinterpret_cast<intptr_t>(state_) != -1; }
    iconv_t get() const { return state_; }

private:
    iconv_t state_;
};

class EncodingFilter final : public Filter {
public:
    EncodingFilter(std::unique_ptr<Stream> source, const std::string& encoding)
        : Filter(std::move(source)), encoding_(encoding), converter_(encoding) {
        if (!converter_.valid()) throw std::bad_alloc();
    }

private:
    Status step(std::span<char>& in, std::span<char>& out) override {
        if (in.empty()) return {};
        char* from = in.data();
        char* to = out.data();
        size_t from_left = in.size();
        size_t to_left = out.size();
        const bool stopped = iconv(converter_.get(), &from, &from_left, &to, &to_left) == static_cast<size_t>(-1);
        in = in.last(from_left);
        out = out.last(to_left);
        if (stopped && errno == EILSEQ) return error(GDI_ERROR_FILE_FORMAT, "the text is not valid {}", encoding_);
        return {};
    }
    Status at_end(size_t unused) const override { return unused == 0 ? Status() : cut_short(encoding_); }

    std::string encoding_;
    Converter converter_;
};

}  // namespace

std::unique_ptr<Stream> file_stream(File& file, uint64_t offset, Meter meter) {
    return std::make_unique<FileStream>(file, offset, meter);
}

std::unique_ptr<Stream> decompressed(std::unique_ptr<Stream> stream, Compression compression) {
    if (compression == Compression::gzip) return std::make_unique<GzipFilter>(std::move(stream));
    if (compression == Compression::zstd) return std::make_unique<ZstdFilter>(std::move(stream));
    return stream;
}

std::unique_ptr<Stream> converted(std::unique_ptr<Stream> stream, const std::string& encoding) {
    return std::make_unique<EncodingFilter>(std::move(stream), encoding);
}

bool is_known_encoding(const std::string& encoding) {
    // After a slash come iconv's own options, which can drop bad bytes in silence.
    return encoding.find('/') == std::string::npos && Converter(encoding).valid();
}

}  // namespace gdi::formats
