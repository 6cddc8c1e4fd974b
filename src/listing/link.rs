//! Gathering a method, its product and all that they use into one program.

use std::sync::Arc;

use super::body::Body;
use super::flow::Flow;
use super::heading::{Heading, Promise};
use super::layout::{self, Node};
use super::resolve::{Context, Found, Resolver};
use super::{BlockFile, ListingError, Mistake};
use crate::machine::{
    Clause, Declared, Meaning, Origin, Procedure, ProcedureId, Program, Purpose, Sort, Triangle,
};
use crate::wording::suggestion;

/// The built-in listings.
pub struct Library<'a> {
    /// Each file's name, without `.block`, and its text.
    pub files: &'a [(&'a str, &'a str)],
    /// The name of the product that takes factors of any shape.
    pub uneven_product: &'a str,
    /// The names of the products with a lower and an upper factor on the left,
    /// then on the right.
    pub triangular_products: [[&'a str; 2]; 2],
}

impl Library<'_> {
    pub fn file(&self, name: &str) -> Option<BlockFile> {
        let name = name.replace('_', "-");
        let (_, text) = self.files.iter().find(|(known, _)| *known == name)?;
        Some(BlockFile {
            name: format!("{name}.block").into(),
            text: (*text).into(),
            origin: Origin::BuiltIn,
        })
    }
}

/// A file whose headings have been read.
struct Loaded {
    file: BlockFile,
    /// What its lines can call. Its own first procedure comes first.
    callable: Vec<(String, ProcedureId)>,
}

/// A procedure whose body may still be waiting its turn.
struct Pending {
    file: usize,
    heading: Arc<Heading>,
    body: Vec<Node>,
}

pub struct Linker<'l> {
    library: &'l Library<'l>,
    files: Vec<Loaded>,
    procedures: Vec<Pending>,
    product: ProcedureId,
    pub reads_the_run: bool,
}

/// The program in which `method` runs, with `product` for `*`. A method that is
/// itself a product is its own `*`.
pub fn link(
    method: &BlockFile,
    product: &BlockFile,
    library: &Library,
) -> Result<Program, ListingError> {
    let mut linker = Linker {
        library,
        files: vec![],
        procedures: vec![],
        product: ProcedureId(0),
        reads_the_run: false,
    };
    let method = linker.load(method, method == product)?;
    let heading = linker.procedures[method.0].heading.clone();
    let is_matrix = |parameter: &Declared| Found::Of(parameter.sort).is_block();
    if heading.parameters.len() > 2 || !heading.parameters.iter().all(is_matrix) {
        return Err(Mistake::NotAMethod.at(&heading.source));
    }
    let is_own_product = heading.purpose == Purpose::Product
        && heading
            .parameters
            .iter()
            .all(|parameter| parameter.sort == Sort::Block);
    linker.product = if is_own_product && product.origin == Origin::BuiltIn {
        method
    } else {
        linker.load(product, true)?
    };
    let uneven_product = linker.load_built_in(library.uneven_product);
    let mut procedures = vec![];
    // Compiling a body may load a triangular product, which then joins the
    // queue.
    while procedures.len() < linker.procedures.len() {
        procedures.push(Arc::new(linker.compile(ProcedureId(procedures.len()))?));
    }
    Ok(Program {
        procedures,
        method,
        product: linker.product,
        uneven_product,
        reads_the_run: linker.reads_the_run,
    })
}

impl Linker<'_> {
    /// Reads a file's headings, once, and gives its first procedure.
    fn load(&mut self, file: &BlockFile, is_product: bool) -> Result<ProcedureId, ListingError> {
        if let Some(loaded) = self.files.iter().find(|loaded| loaded.file == *file) {
            return Ok(loaded.callable[0].1);
        }
        let index = self.files.len();
        let mut callable: Vec<(String, ProcedureId)> = vec![];
        let mut uses = vec![];
        for node in layout::tree(file)? {
            if node.after("use").is_some() {
                node.check_is_leaf()?;
                uses.push(node);
                continue;
            }
            if node.after("procedure").is_none() {
                return Err(Mistake::Form(
                    "procedure NAME(X, …) -> Y, …, with its lines indented under it; or use NAME",
                )
                .at(&node.source));
            }
            let (mut heading, body) = Heading::parse(node)?;
            if is_product && callable.is_empty() {
                heading.make_product()?;
            }
            if callable.iter().any(|(name, _)| *name == heading.name) {
                return Err(Mistake::NamedTwice(heading.name.clone()).at(&heading.source));
            }
            callable.push((heading.name.clone(), ProcedureId(self.procedures.len())));
            self.procedures.push(Pending {
                file: index,
                heading: Arc::new(heading),
                body,
            });
        }
        let first = callable
            .first()
            .ok_or_else(|| ListingError::Empty(file.name.clone()))?
            .1;
        self.files.push(Loaded {
            file: file.clone(),
            callable,
        });
        for node in uses {
            self.follow_use(index, &node)?;
        }
        Ok(first)
    }

    fn follow_use(&mut self, file: usize, node: &Node) -> Result<(), ListingError> {
        let name = node.after("use").unwrap_or_default();
        let Some(used) = self.library.file(name) else {
            let known = self
                .library
                .files
                .iter()
                .map(|(known, _)| known.replace('-', "_"));
            return Err(Mistake::UnknownListing {
                name: name.into(),
                suggestion: suggestion(name, known),
            }
            .at(&node.source));
        };
        let name = name.replace('-', "_");
        if self.procedure_names(file).contains(&name.as_str()) {
            return Err(Mistake::NamedTwice(name).at(&node.source));
        }
        let procedure = self.load(&used, false)?;
        self.files[file].callable.push((name, procedure));
        Ok(())
    }

    fn load_built_in(&mut self, name: &str) -> ProcedureId {
        let file = self
            .library
            .file(name)
            .expect("the library holds its own products");
        self.load(&file, true)
            .expect("every built-in listing loads")
    }

    fn compile(&mut self, id: ProcedureId) -> Result<Procedure, ListingError> {
        let pending = &mut self.procedures[id.0];
        let (file, heading, body) = (
            pending.file,
            pending.heading.clone(),
            std::mem::take(&mut pending.body),
        );
        let mut flow = Flow::start();
        for parameter in &heading.parameters {
            flow.bind(parameter.name, Found::Of(parameter.sort));
        }
        let requires = self.clauses(file, &heading.requires, &flow)?;
        for result in &heading.results {
            flow.bind(result.name, Found::Of(result.sort));
        }
        Ok(Procedure {
            id,
            name: heading.name.clone(),
            title: heading.title.clone(),
            origin: self.origin(file),
            purpose: heading.purpose,
            parameters: heading.parameters.clone(),
            results: heading.results.clone(),
            takes_rectangles: heading.takes_rectangles,
            is_unpadded: heading.is_unpadded,
            requires,
            ensures: self.clauses(file, &heading.ensures, &flow)?,
            stuck_means: heading.stuck_means.clone(),
            code: Body::compile(self, file, &heading, &body)?,
        })
    }

    fn clauses(
        &mut self,
        file: usize,
        promises: &[Promise],
        flow: &Flow,
    ) -> Result<Vec<Clause>, ListingError> {
        let mut clauses = vec![];
        for Promise {
            condition,
            why,
            source,
        } in promises
        {
            let context = Context {
                linker: self,
                file,
                flow,
                attempt: None,
            };
            let condition =
                Resolver::condition(context, condition).map_err(|mistake| mistake.at(source))?;
            clauses.push(Clause {
                condition,
                why: why.clone(),
                source: source.clone(),
            });
        }
        Ok(clauses)
    }

    pub fn origin(&self, file: usize) -> Origin {
        self.files[file].file.origin
    }

    pub fn has_built_in(&self, name: &str) -> bool {
        self.library.file(name).is_some()
    }

    pub fn procedure_names(&self, file: usize) -> Vec<&str> {
        self.files[file]
            .callable
            .iter()
            .map(|(name, _)| name.as_str())
            .collect()
    }

    /// The procedure that a file calls by this name, with its parameters and
    /// its results.
    pub fn procedure_named(
        &self,
        file: usize,
        name: &str,
    ) -> Option<(ProcedureId, Vec<Declared>, Vec<Declared>)> {
        let &(_, id) = self.files[file]
            .callable
            .iter()
            .find(|(known, _)| known == name)?;
        let heading = &self.procedures[id.0].heading;
        Some((id, heading.parameters.clone(), heading.results.clone()))
    }

    pub fn returns_rank(&self, procedure: ProcedureId) -> bool {
        self.procedures[procedure.0]
            .heading
            .results
            .iter()
            .any(|result| result.meaning == Meaning::Rank)
    }

    /// What `*` calls on factors of these sorts: a product in the same file
    /// that is declared for them, or else a built-in one.
    pub fn product_of(&mut self, file: usize, factors: [Found; 2]) -> ProcedureId {
        let (side, triangle) = match factors {
            [Found::Of(Sort::Triangular(triangle)), _] => (0, triangle),
            [_, Found::Of(Sort::Triangular(triangle))] => (1, triangle),
            _ => return self.product,
        };
        let is_declared_for_them = |id: &ProcedureId| {
            let heading = &self.procedures[id.0].heading;
            heading.purpose == Purpose::Product
                && heading.parameters[side].sort == Sort::Triangular(triangle)
                && heading.parameters[1 - side].sort == Sort::Block
        };
        let own = self.files[file]
            .callable
            .iter()
            .map(|(_, id)| *id)
            .find(is_declared_for_them);
        own.unwrap_or_else(|| {
            self.load_built_in(
                self.library.triangular_products[side][usize::from(triangle == Triangle::Upper)],
            )
        })
    }
}
