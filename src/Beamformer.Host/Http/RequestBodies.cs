using System.Buffers;
using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Host.Control;

namespace Beamformer.Host.Http;

/// <summary>Reads a body as JSON whatever its declared type, so that a bare <c>curl -d</c> works.</summary>
internal sealed class RequestBodies(SolverQueue queue)
{
    private const string Source = "request body";

    // A larger one takes milliseconds to parse, which is too long for a thread that "safe" may need.
    private const int MaxInlineBytes = 32 << 10;

    public async Task<T> ReadAsync<T>(HttpRequest request, int maxBytes = Limits.MaxJsonBytes)
    {
        var body = await ReceiveAsync(request, maxBytes);
        if (body.Length <= MaxInlineBytes)
        {
            return Parse<T>(body);
        }

        return await queue.RunForAsync(request.Caller, Lane.Planning, _ => Parse<T>(body));
    }

    private static T Parse<T>(ReadOnlyMemory<byte> body) => new JsonInput(TextInput.Decode(body.Span, Source), Source).Read<T>();

    private static async Task<ReadOnlyMemory<byte>> ReceiveAsync(HttpRequest request, int maxBytes)
    {
        RequireWithin(request.ContentLength ?? 0, maxBytes);
        var body = new ArrayBufferWriter<byte>();
        while (await request.Body.ReadAsync(body.GetMemory(), request.HttpContext.RequestAborted) is > 0 and var count)
        {
            body.Advance(count);
            RequireWithin(body.WrittenCount, maxBytes);
        }

        return body.WrittenMemory;
    }

    private static void RequireWithin(long bytes, int maxBytes)
    {
        if (bytes > maxBytes)
        {
            throw new BadHttpRequestException(
                $"Request body too large. The max request body size is {maxBytes} bytes.",
                StatusCodes.Status413PayloadTooLarge
            );
        }
    }
}
