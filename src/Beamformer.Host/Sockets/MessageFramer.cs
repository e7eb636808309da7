using System.Runtime.InteropServices;

namespace Beamformer.Host.Sockets;

/// <summary>One line, without its line feed.</summary>
/// <param name="Bytes">Of one that was too long, only the start is kept.</param>
/// <param name="IsTooLong">Whether it was.</param>
/// <param name="StartsAt">How many bytes the connection had carried before its first one that is no blank.</param>
internal sealed record Message(byte[] Bytes, bool IsTooLong, long StartsAt = 0);

/// <summary>The connection cannot go on. The message says why, for the log.</summary>
internal sealed class DroppedException(string message) : Exception(message);

/// <summary>Cuts a stream into messages a byte at a time, so that how TCP split it cannot matter.</summary>
/// <param name="maxLineBytes">The longest line, not counting its blocks.</param>
/// <param name="maxBlockBytes">The most that a line's IEEE 488.2 blocks may hold together. With 0, there are no blocks.</param>
internal sealed class MessageFramer(int maxLineBytes, int maxBlockBytes = 0)
{
    private const string SpeaksHttp = "it speaks HTTP or TLS";

    private List<byte> _bytes = [];
    private long _offset = -1;
    private long? _startsAt;
    private long _lineBytes;
    private long _blockBytes;
    private byte _quote;
    private bool _followsHash;
    private int _digitsLeft;
    private int _count;
    private int _blockLeft;

    /// <summary>Lazy, so that a message is dealt with before the next is looked at.</summary>
    /// <exception cref="DroppedException">The client is a browser, or a block is too large.</exception>
    public IEnumerable<Message> Feed(ReadOnlyMemory<byte> chunk)
    {
        for (var index = 0; index < chunk.Length; index++)
        {
            if (Take(chunk.Span[index]) is { } message)
            {
                yield return WebTraffic.IsLine(message.Bytes) ? throw new DroppedException(SpeaksHttp) : message;
            }
        }

        if (WebTraffic.Begins(CollectionsMarshal.AsSpan(_bytes)))
        {
            throw new DroppedException(SpeaksHttp);
        }
    }

    private Message? Take(byte next)
    {
        _offset++;
        if (next > ' ')
        {
            // Not the first byte of all: a client that ends its lines with LF CR has sent that CR long before.
            _startsAt ??= _offset;
        }

        if (_blockLeft > 0)
        {
            _blockLeft--;
        }
        else if (next == '\n')
        {
            var message = new Message([.. _bytes], _lineBytes > maxLineBytes, _startsAt ?? _offset);
            _startsAt = null;
            (_bytes, _lineBytes, _blockBytes, _quote, _followsHash, _digitsLeft) = ([], 0, 0, 0, false, 0);
            return message;
        }
        else
        {
            _lineBytes++;
            if (maxBlockBytes > 0)
            {
                WatchForBlock(next);
            }
        }

        if (_lineBytes <= maxLineBytes)
        {
            _bytes.Add(next);
        }

        return null;
    }

    private void WatchForBlock(byte next)
    {
        var (digit, followsHash, digitsLeft) = (next - '0', _followsHash, _digitsLeft);
        (_followsHash, _digitsLeft) = (false, 0);
        if (_quote != 0)
        {
            _quote = next == _quote ? default : _quote;
        }
        else if (digit is < 0 or > 9)
        {
            (_quote, _followsHash) = (next is (byte)'"' or (byte)'\'' ? next : default, next == '#');
        }
        else if (followsHash)
        {
            (_digitsLeft, _count) = (digit, 0);
        }
        else if (digitsLeft > 0)
        {
            (_digitsLeft, _count) = (digitsLeft - 1, (10 * _count) + digit);
            _blockLeft = _digitsLeft == 0 ? _count : 0;

            // Skipping it could take for ever, and reading on would run its bytes as commands.
            if ((_blockBytes += _blockLeft) > maxBlockBytes)
            {
                throw new DroppedException($"it announced over {maxBlockBytes} bytes of blocks in one message");
            }
        }
    }
}
