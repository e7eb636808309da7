using System.Buffers.Binary;
using System.IO.Hashing;

namespace Beamformer.Hardware.Controller;

/// <summary>Frames: a zero, the payload and its CRC-32 with COBS, and a zero.</summary>
internal static class FrameCodec
{
    public const int CrcBytes = 4;
    public const int OverheadBytes = CrcBytes + 3;

    private const int LongestPiece = 254;

    public static int MaxFrameBytes(int payloadBytes) => payloadBytes + OverheadBytes + 1 + (payloadBytes / LongestPiece);

    /// <summary>Writes the frame, and returns its length.</summary>
    public static int Encode(ReadOnlySpan<byte> payload, Span<byte> frame)
    {
        Span<byte> crc = stackalloc byte[CrcBytes];
        BinaryPrimitives.WriteUInt32LittleEndian(crc, Crc32.HashToUInt32(payload));
        frame[0] = 0;
        int pieceStart = 1,
            end = 2;
        for (var index = 0; index < payload.Length + CrcBytes; index++)
        {
            var value = index < payload.Length ? payload[index] : crc[index - payload.Length];
            if (value != 0)
            {
                frame[end++] = value;
            }

            if (value == 0 || end - pieceStart > LongestPiece)
            {
                frame[pieceStart] = (byte)(end - pieceStart);
                pieceStart = end++;
            }
        }

        frame[pieceStart] = (byte)(end - pieceStart);
        frame[end] = 0;
        return end + 1;
    }

    /// <summary>
    /// Decodes the bytes between two zeros in place. Returns the payload's length, or 0 for a frame that must be dropped.
    /// </summary>
    public static int Decode(Span<byte> stuffed)
    {
        var length = 0;
        for (var position = 0; position < stuffed.Length; )
        {
            int code = stuffed[position];
            if (position + code > stuffed.Length)
            {
                return 0;
            }

            stuffed.Slice(position + 1, code - 1).CopyTo(stuffed[length..]);
            (length, position) = (length + code - 1, position + code);
            if (code <= LongestPiece && position < stuffed.Length)
            {
                stuffed[length++] = 0;
            }
        }

        length -= CrcBytes;
        return length >= 2 && Crc32.HashToUInt32(stuffed[..length]) == BinaryPrimitives.ReadUInt32LittleEndian(stuffed[length..])
            ? length
            : 0;
    }
}

/// <summary>Finds frames in a stream that may be cut anywhere and hold any junk.</summary>
internal sealed class FrameReader(int maxPayloadBytes)
{
    private readonly byte[] _collected = new byte[FrameCodec.MaxFrameBytes(maxPayloadBytes)];
    private int _length;
    private bool _overflowed;

    /// <summary>Consumes input up to the end of the next good frame. Its payload is valid until the next call.</summary>
    public bool TryRead(scoped ref ReadOnlySpan<byte> input, out ReadOnlySpan<byte> payload)
    {
        while (!input.IsEmpty)
        {
            var zero = input.IndexOf((byte)0);
            var piece = zero < 0 ? input : input[..zero];
            _overflowed |= !piece.TryCopyTo(_collected.AsSpan(_length));
            _length += _overflowed ? 0 : piece.Length;
            input = input[(zero < 0 ? input.Length : zero + 1)..];
            if (zero >= 0)
            {
                var length = _overflowed ? 0 : FrameCodec.Decode(_collected.AsSpan(0, _length));
                (_length, _overflowed) = (0, false);
                if (length > 0 && length <= maxPayloadBytes)
                {
                    payload = _collected.AsSpan(0, length);
                    return true;
                }
            }
        }

        payload = [];
        return false;
    }
}
