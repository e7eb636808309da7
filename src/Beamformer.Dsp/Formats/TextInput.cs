using System.Text;

namespace Beamformer.Dsp.Formats;

/// <summary>The one way in for text: any usual encoding and line ending comes out as a string with LF line ends.</summary>
internal static class TextInput
{
    private static readonly Encoding Windows1252 = CodePagesEncodingProvider.Instance.GetEncoding(1252) ?? Encoding.Latin1;

    public static string Read(Stream stream, string source, int maxBytes)
    {
        using var bytes = new MemoryStream();
        var block = new byte[1 << 16];
        for (int count; (count = stream.Read(block)) > 0; )
        {
            Require.That(
                bytes.Length + count <= maxBytes,
                source,
                $"it is larger than the limit of {maxBytes >> 20} MiB; check that it is the right file."
            );
            bytes.Write(block, 0, count);
        }

        return Decode(bytes.GetBuffer().AsSpan(0, (int)bytes.Length), source);
    }

    public static string Decode(ReadOnlySpan<byte> bytes, string source)
    {
        var encoding = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => System.Text.Unicode.Utf8.IsValid(bytes) ? Encoding.UTF8 : Windows1252,
        };

        // DOS programs end a file with Ctrl-Z.
        var text = encoding.GetString(bytes).TrimStart('\uFEFF').TrimEnd('\u001A');
        Require.That(!text.Contains('\0'), source, "it is not a text file; save it as plain text.");
        return text.Replace("\r\n", "\n").Replace('\r', '\n');
    }
}
