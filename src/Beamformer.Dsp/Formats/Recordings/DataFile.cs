using System.Numerics;
using System.Security.Cryptography;

namespace Beamformer.Dsp.Formats.Recordings;

/// <summary>Reads one data file's frames in order. It never seeks or asks for a length, so any stream will do.</summary>
internal sealed class DataFile(SigMfMeta meta, Stream stream) : IDisposable
{
    private readonly IncrementalHash? _hash = meta.Sha512 is null ? null : IncrementalHash.CreateHash(HashAlgorithmName.SHA512);
    private readonly byte[] _buffer = new byte[meta.TrailingBytes + (1 << 16)];
    private readonly int _frameBytes = meta.Channels * meta.Type.Bytes;
    private int _start,
        _end,
        _capture = -1;
    private long _frame;

    public SigMfMeta Meta => meta;

    /// <summary>The bytes of a last frame that was cut short.</summary>
    public int LeftoverBytes { get; private set; }

    /// <summary>Whether the frame just read lies in a capture at the first one's frequency.</summary>
    public bool IsAtFirstFrequency => _capture >= 0 && meta.Captures[_capture].FrequencyHz == meta.FrequencyHz;

    public bool Read(Span<Complex> frame)
    {
        while (_capture + 1 < meta.Captures.Length && meta.Captures[_capture + 1].StartFrame <= _frame)
        {
            Skip(meta.Captures[++_capture].HeaderBytes);
        }

        if (Available(_frameBytes) is var available && available < _frameBytes)
        {
            LeftoverBytes = available;
            return false;
        }

        for (var channel = 0; channel < frame.Length; channel++, _start += meta.Type.Bytes)
        {
            var sample = frame[channel] = meta.Type.Decode(_buffer.AsSpan(_start));
            if (!(Math.Abs(sample.Real) + Math.Abs(sample.Imaginary) <= Limits.MaxFileMagnitude))
            {
                throw new InvalidInputException(
                    meta.DataName,
                    $"sample {_frame} of channel {channel} is not finite, or is over 1e30; check that core:datatype {meta.Type.Name} is right, and its byte order."
                );
            }
        }

        _frame++;
        return true;
    }

    public void VerifyHash()
    {
        if (_hash is not null)
        {
            Skip(long.MaxValue);
            Require.That(
                Convert.ToHexString(_hash.GetHashAndReset()).Equals(meta.Sha512, StringComparison.OrdinalIgnoreCase),
                meta.DataName,
                "it does not match core:sha512, so it is damaged or incomplete; copy it again, or remove that key to use it as it is."
            );
        }
    }

    public void Dispose()
    {
        _hash?.Dispose();
        stream.Dispose();
    }

    private void Skip(long bytes)
    {
        for (int step; bytes > 0 && (step = (int)Math.Min(bytes, Available(1))) > 0; bytes -= step)
        {
            _start += step;
        }
    }

    /// <summary>The trailing bytes are always held back, since only the stream's end shows which they are.</summary>
    private int Available(int wanted)
    {
        if (_end - _start < wanted + meta.TrailingBytes)
        {
            _buffer.AsSpan(_start, _end - _start).CopyTo(_buffer);
            (_start, _end) = (0, _end - _start);
            var count = stream.ReadAtLeast(_buffer.AsSpan(_end), _buffer.Length - _end, throwOnEndOfStream: false);
            _hash?.AppendData(_buffer, _end, count);
            _end += count;
        }

        return Math.Max(0, _end - _start - meta.TrailingBytes);
    }
}
