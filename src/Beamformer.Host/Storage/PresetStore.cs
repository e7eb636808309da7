using System.Security.Cryptography;
using System.Text;
using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware.Configuration;
using Beamformer.Host.Refusals;

namespace Beamformer.Host.Storage;

internal sealed record PresetFile(int Version, string Name, string SavedAt, BeamCommand Command);

internal sealed record Preset(string Name, string SavedAt, BeamCommand Command);

internal sealed record PresetList(IReadOnlyList<Preset> Presets, IReadOnlyList<DamagedFile> Damaged);

/// <summary>Named commands, a file each, so that damage to one costs no other.</summary>
internal sealed class PresetStore(StateDirectory state, TimeProvider time)
{
    public const int MaxPresets = 2000;
    public const int MaxNameLength = 100;

    private const int Version = 1;
    private const string Pattern = "*.json*";
    private const string DamagedSuffix = ".damaged";

    private readonly string _folder = state.PathOf("presets");
    private readonly Lock _writing = new();

    public int Revision { get; private set; }

    public PresetList List()
    {
        var (files, damaged) = StateDirectory.ReadEach(_folder, Pattern, Read);
        return new PresetList(
            [
                .. files
                    .Select(file => new Preset(file.Name, file.SavedAt, file.Command))
                    .OrderBy(preset => preset.Name, StringComparer.OrdinalIgnoreCase),
            ],
            damaged
        );
    }

    public BeamCommand Get(string name)
    {
        try
        {
            return Read(ExistingPathOf(name)).Command;
        }
        catch (InvalidInputException error) when (error.Place != nameof(name))
        {
            throw new ConflictException($"The preset is damaged, and its file has been kept in {_folder}. {error.Message}");
        }
    }

    public Preset Save(string name, BeamCommand command)
    {
        var (path, file) = (PathOf(name), new PresetFile(Version, name, StateDirectory.TextOf(time.GetUtcNow()), command));
        lock (_writing)
        {
            SetAsideIfDamaged(path);
            Require.That(
                File.Exists(path) || StateDirectory.FilesIn(_folder, Pattern).Length < MaxPresets,
                "",
                $"there are already {MaxPresets} presets; delete some."
            );
            StateDirectory.WriteDurably(path, JsonFormat.Write(file));
            Revision++;
        }

        return new Preset(name, file.SavedAt, command);
    }

    public void Delete(string name)
    {
        lock (_writing)
        {
            var path = ExistingPathOf(name);
            SetAsideIfDamaged(path);
            StateDirectory.DeleteDurably(path);
            Revision++;
        }
    }

    /// <summary>
    /// A name never becomes a path: the file gets its plain letters, for people, and its hash, to tell it from any other.
    /// </summary>
    private string PathOf(string name)
    {
        Require.That(
            name.Length <= MaxNameLength && name.Trim().Trim('.').Length > 0 && !name.Any(char.IsControl),
            nameof(name),
            $"{Spelling.Quoted(name)} cannot name a preset; use 1 to {MaxNameLength} printable characters."
        );
        var letters = string.Concat(name.Where(char.IsAsciiLetterOrDigit).Take(40)).ToLowerInvariant();
        var hash = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(name)))[..16];
        return Path.Combine(_folder, $"{letters}_{hash}.json");
    }

    private string ExistingPathOf(string name) =>
        PathOf(name) is var path && File.Exists(path)
            ? path
            : throw new NotFoundException($"There is no preset named {Spelling.Quoted(name)}.");

    private PresetFile Read(string path)
    {
        var file = VersionedJson.ReadFile<PresetFile>(path, Version);
        var rightPath = InvalidInputException.Within(Path.GetFileName(path), () => PathOf(file.Name));
        Require.That(
            path == rightPath,
            Path.GetFileName(path),
            $"it holds the preset {Spelling.Quoted(file.Name)}; to use it, rename it to {Path.GetFileName(rightPath)}."
        );
        return file;
    }

    /// <summary>A damaged file may still be mended by hand, so it is never overwritten or deleted.</summary>
    private void SetAsideIfDamaged(string path)
    {
        try
        {
            _ = File.Exists(path) ? Read(path) : null;
        }
        catch (InvalidInputException)
        {
            StateDirectory.Guarded(path, () => File.Move(path, $"{path}.{time.GetUtcNow().UtcTicks}{DamagedSuffix}"));
        }
    }
}
