using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Formats.Recordings;
using Beamformer.Host.Storage;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Net.Http.Headers;

namespace Beamformer.Host.Http;

/// <summary>
/// A multipart upload, streamed to a private temporary folder, because a collection's files arrive in turn but are read side by side.
/// The names in the request are only keys, and never become paths.
/// </summary>
internal sealed class UploadedFiles : IDisposable
{
    public const long MaxBytes = 1L << 30;
    private const int MaxFiles = (2 * Limits.MaxRecordingChannels) + 1;
    private const string Place = "request body";

    private readonly DirectoryInfo _folder = Storing(() => Directory.CreateTempSubdirectory("beamformer-upload-"));
    private readonly Dictionary<string, string> _paths = [];

    public async Task ReceiveAsync(HttpRequest request, CancellationToken aborted)
    {
        var boundary = MediaTypeHeaderValue.TryParse(request.ContentType, out var type)
            ? HeaderUtilities.RemoveQuotes(type.Boundary).Value
            : null;
        Require.That(
            boundary?.Length is > 0 and <= 200,
            Place,
            "send the recording's files as multipart/form-data, as curl -F meta=@a.sigmf-meta -F data=@a.sigmf-data does."
        );
        var reader = new MultipartReader(boundary!, request.Body, 1 << 16) { BodyLengthLimit = null };
        var block = new byte[1 << 16];
        try
        {
            while (await reader.ReadNextSectionAsync(aborted) is { } section)
            {
                var name = KeyOf(
                    section.AsFileSection()?.FileName
                        ?? throw new InvalidInputException(Place, "a part has no file name; send only files, and put options in the query.")
                );
                var path = Path.Combine(_folder.FullName, $"{_paths.Count}");
                Require.That(_paths.Count < MaxFiles, Place, $"it has over {MaxFiles} files; send one recording.");
                Require.That(_paths.TryAdd(name, path), Place, $"{Spelling.Quoted(name)} is sent twice; send each file once.");
                using var file = Storing(() => new FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.None, bufferSize: 0));
                for (int count; (count = await section.Body.ReadAsync(block, aborted)) > 0; )
                {
                    Storing(() =>
                    {
                        file.Write(block, 0, count);
                        return count;
                    });
                }
            }
        }
        catch (Exception error) when (error is InvalidDataException or (IOException and not BadHttpRequestException))
        {
            throw new InvalidInputException(Place, "the multipart upload is malformed or cut short; send it again.");
        }
    }

    public SigMfRecording Recording()
    {
        string[] Ending(string extension) => [.. _paths.Keys.Where(name => name.EndsWith(extension, StringComparison.OrdinalIgnoreCase))];
        var mains = Ending(SigMfRecording.CollectionExtension) is { Length: > 0 } collections ? collections : Ending(SigMfMeta.Extension);
        Require.That(
            mains.Length == 1,
            Place,
            "send one .sigmf-meta with its data, or one .sigmf-collection with all of its streams' files."
        );
        return SigMfRecording.Open(mains[0], name =>
            File.OpenRead(
                _paths.GetValueOrDefault(KeyOf(name))
                    ?? throw new InvalidInputException(name, "it is not among the uploaded files; send it too.")
            )
        );
    }

    public void Dispose() => _folder.Delete(recursive: true);

    // Browsers send a file's name without its folder.
    private static string KeyOf(string name) => name[(name.LastIndexOfAny(['/', '\\']) + 1)..];

    private static T Storing<T>(Func<T> store)
    {
        try
        {
            return store();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new StorageException(
                "The upload cannot be kept in the service's temporary folder; free some space there, or set TMPDIR.",
                error
            );
        }
    }
}
