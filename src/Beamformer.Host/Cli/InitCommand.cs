using System.CommandLine;
using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Hardware.Configuration;
using Beamformer.Host.Configuration;

namespace Beamformer.Host.Cli;

internal sealed class InitCommand : Verb
{
    private const string DefaultFile = "beamformer.json";

    private readonly Argument<string> _file = new("FILE")
    {
        Description = $"Where to write it. By default {DefaultFile}.",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private readonly Option<string> _template;
    private readonly Option<bool> _list;
    private readonly ShapeOptions _shape = new();

    public InitCommand()
        : base(
            "init",
            "Write a starter configuration, and its schema beside it. Nothing is overwritten.",
            "init",
            "init bench.json --template bench-12-spi",
            "init dome.json --radius 0.27 --subdivisions 5 --max-theta 90 --patch rhcp",
            "init --list"
        )
    {
        Arguments.Add(_file);
        _template = Adding(Text("--template", "NAME", $"The configuration to start from. By default {Templates.DefaultName}."));
        _list = Adding(new Option<bool>("--list") { Description = "List the templates, and write nothing." });
        Array.ForEach(_shape.All, Options.Add);
    }

    public override Task RunAsync(ParseResult parsed, Terminal terminal)
    {
        var (path, template) = (parsed.GetValue(_file), parsed.GetValue(_template));
        var shapeFlag = _shape.FirstGiven(parsed);
        if (parsed.GetValue(_list))
        {
            Require.That(
                path is null && template is null && shapeFlag is null,
                _list.Name,
                "this writes nothing; give it alone, or leave it out."
            );
            terminal.WriteFields([.. Templates.Names.Select(name => (name, (string?)Templates.SummaryOf(name)))]);
        }
        else if (shapeFlag is not null)
        {
            Require.That(template is null, shapeFlag.Name, $"a template has its own shape; leave out {_template.Name}, or edit its copy.");
            Write(path ?? DefaultFile, _shape.Configuration(parsed), terminal);
        }
        else
        {
            Write(path ?? DefaultFile, TextOf(template ?? Templates.DefaultName), terminal);
        }

        return Task.CompletedTask;
    }

    private string TextOf(string template)
    {
        Require.That(
            Templates.Names.Contains(template),
            _template.Name,
            $"there is no template {Spelling.Quoted(template)}; {Spelling.Suggest(template, Templates.Names)}"
        );
        return Templates.TextOf(template);
    }

    private static void Write(string path, string text, Terminal terminal)
    {
        RequireNew(path);
        WriteWithSchema(path, text, terminal);
        terminal.Error.WriteLine($"Edit it, and try it with: beamformer serve --simulate --config \"{path}\"");
    }

    public static void RequireNew(string path)
    {
        Require.That(path != "-", path, "two files are written, so they cannot go to standard output; name a file.");
        Require.That(Path.GetFileName(path) != Templates.SchemaFileName, path, "this is the schema's name; choose another.");
        Require.That(!File.Exists(path), path, "this exists already, and has been left alone; name another file, or delete it.");
    }

    public static void WriteWithSchema(string path, string configuration, Terminal terminal)
    {
        UserFiles.Create(path, configuration);
        terminal.Out.WriteLine($"Wrote {path}");

        var schemaPath = Path.Combine(Path.GetDirectoryName(path) ?? "", Templates.SchemaFileName);
        if (!Path.Exists(schemaPath))
        {
            UserFiles.Create(schemaPath, Templates.Schema);
            terminal.Out.WriteLine($"Wrote {schemaPath}");
        }
        else if (!File.Exists(schemaPath) || UserFiles.ReadText(schemaPath) != Templates.Schema)
        {
            terminal.Warn([$"{schemaPath} is not this version's schema, and has been left alone. Only editors read it."]);
        }
    }
}
